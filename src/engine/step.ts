import type { Dict } from '../support/objects.js';
import type { Run } from './run.js';

/**
 * Converts one value, or reports an issue on `run` and returns `FAIL`. The first `depth` items of
 * `run.path` are the value's path, and `parent` is the instance whose field it is. A field's own step
 * is also given `input`, the JSON object that holds the value, where there is one.
 */
export interface Step {
  (value: unknown, run: Run, depth: number, parent?: object, input?: Dict): unknown;
  /**
   * A fast path that needs no run. Converts a common value that nests at most `levels` deep, and
   * returns undefined for any other.
   */
  tryWithoutRun?: (value: unknown, levels: number) => unknown;
}

export type Direction = 'inflater' | 'deflater';

/** Returns a step that calls `make` on first use. For recursive types, and for rare paths. */
export function deferred(make: () => Step): Step {
  let step: Step | undefined;
  return (value, run, depth, parent) => (step ??= make())(value, run, depth, parent);
}
