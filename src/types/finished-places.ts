import { type Run, runExtra } from '../engine/run.js';

// A patch inflates a container anew, with the values that it has kept among the raw ones. Most types can
// tell which is which, but a partial object looks like JSON, and so may a codec's value.

/** By path: the keys of the value there that are raw. */
const places = /* @__PURE__ */ runExtra<Map<string, Set<string>>>();

const pathKeyAt = (run: Run, depth: number) => JSON.stringify(run.pathTo(depth).map(String));

/** Does `work` with no marks but its own. A flattened or a `rest` field has its owner's path. */
export function withOwnMarks<T>(run: Run, work: () => T): T {
  const outer = places.get(run);
  places.set(run, undefined);
  const result = work();
  places.set(run, outer);
  return result;
}

/** Notes that the value at `depth` is finished, but for what lies under these keys. */
export function markFinished(run: Run, depth: number, rawKeys: string[] = []): void {
  const marked = places.get(run) ?? new Map<string, Set<string>>();
  places.set(run, marked.set(pathKeyAt(run, depth), new Set(rawKeys)));
}

export function isMarkedFinished(run: Run, depth: number): boolean {
  const marked = places.get(run);
  if (!marked) return false;
  for (let at = 0; at <= depth; at++) {
    const rawKeys = marked.get(pathKeyAt(run, at));
    if (rawKeys && (at < depth ? !rawKeys.has(String(run.path[at])) : rawKeys.size === 0))
      return true;
  }
  return false;
}
