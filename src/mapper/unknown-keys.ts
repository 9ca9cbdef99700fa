import type { Binding } from '../fields/binding.js';
import type { KeyPath } from '../support/key-paths.js';
import { type Dict, isPlain, put } from '../support/objects.js';
import { FAIL, type ModeOptions } from '../types/converter.js';
import type { Run } from '../types/run.js';
import { copyJSON } from '../types/unknown.js';

/** Gives the keys to keep, if there are any, or `FAIL`. */
export type KeyHandler = (input: Dict, run: Run, depth: number) => Dict | undefined | typeof FAIL;

function handlerFor(
  paths: KeyPath[],
  policy: ModeOptions['unknownKeys'],
  message: string,
): KeyHandler {
  const known = new Map<string, KeyHandler | undefined>();
  for (const [key] of paths) {
    const within = paths.filter((path) => path[0] === key).map((path) => path.slice(1));
    known.set(
      key!,
      within.every((path) => path.length > 0) ? handlerFor(within, policy, message) : undefined,
    );
  }
  return (input, run, depth) => {
    let kept: Dict | undefined;
    let ok = true;
    for (const key of Object.keys(input)) {
      const value = input[key];
      let result: unknown;
      run.path[depth] = key;
      if (known.has(key))
        result = isPlain(value) ? known.get(key)?.(value, run, depth + 1) : undefined;
      else if (value === undefined) continue;
      else if (policy === 'keep') result = copyJSON(value, run, depth + 1);
      else if (policy === 'error') result = run.fail(depth + 1, 'unknown_key', message);
      else run.notes.push(run.issue(depth + 1, 'unknown_key', message));
      if (result === FAIL) {
        if (run.stops(input, depth)) return FAIL;
        ok = false;
      } else if (result !== undefined) put((kept ??= {}), key, result);
    }
    return ok ? kept : FAIL;
  };
}

/** Deals with the keys that no field takes. A hidden field's keys are known, and so never kept. */
export function unknownKeyHandler(
  className: string,
  bindings: Binding[],
  policy: ModeOptions['unknownKeys'],
  tag?: string,
): KeyHandler | undefined {
  if (!policy || policy === 'ignore') return undefined;
  const paths = bindings.flatMap(({ field, names, reads }) => (field.mapped || reads ? names : []));
  if (tag !== undefined && policy !== 'keep') paths.push([tag]);
  return handlerFor(paths, policy, `${className} has no field for this key`);
}
