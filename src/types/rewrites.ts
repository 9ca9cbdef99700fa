import type { Run, Task } from '../engine/run.js';
import type { Path } from '../support/errors.js';
import { type Dict, get, isArray, isPlain, put } from '../support/objects.js';

// A coercion's function gets its value raw. But a value may fit `From` only through other coercions, or
// hold a decimal that a double has rounded. A dry run notes each such part, so that it can be put right.

/** As a task, it is dropped with a union's failed member. */
export class Rewrite implements Task {
  constructor(
    readonly path: Path,
    readonly given: unknown,
    readonly made: unknown,
  ) {}

  perform(): void {}
}

export function noteRewrite(run: Run, depth: number, given: unknown, made: unknown): void {
  run.tasks.push(new Rewrite(run.pathTo(depth), given, made));
}

/** `value`, which lies at `depth`, with the rewrites among `tasks`. What they change is copied. */
export function rewritten(value: unknown, depth: number, tasks: Task[]): unknown {
  const copies = new Set<unknown>();

  function apply(current: unknown, rewrite: Rewrite, at: number): unknown {
    if (at === rewrite.path.length) return inPlaceOf(current, rewrite);
    if (!isArray(current) && !isPlain(current)) return current;
    const copy = (
      copies.has(current) ? current : isArray(current) ? [...current] : { ...current }
    ) as Dict;
    copies.add(copy);
    const key = rewrite.path[at] as string;
    const item = get(copy, key);
    // A default was not in the value.
    if (item !== undefined) put(copy, key, apply(item, rewrite, at + 1));
    return copy;
  }

  const rewrites = tasks.filter((task) => task instanceof Rewrite);
  return rewrites.reduce((current, rewrite) => apply(current, rewrite, depth), value);
}

/** A flattened class was given only some keys of the object in its place. */
function inPlaceOf(current: unknown, { given, made }: Rewrite): unknown {
  if (current === given || !isPlain(current) || !isPlain(given)) return made;
  const others = Object.entries(current).filter(([key]) => !Object.hasOwn(given, key));
  return { ...Object.fromEntries(others), ...(made as Dict) };
}
