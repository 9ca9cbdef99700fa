import type { Dict } from '../support/objects.js';
import type { Run } from './run.js';

/**
 * Converts one value, or reports on `run` and gives `FAIL`. `run.path` holds the value's path in its
 * first `depth` places, and `parent` is the instance whose field it is. A field's own step is also
 * given `input`, the JSON object that holds the value, where there is one.
 */
export interface Step {
  (value: unknown, run: Run, depth: number, parent?: object, input?: Dict): unknown;
  /** Converts the usual value with no need of a run, if it nests within `levels`. Else undefined. */
  tryWithoutRun?: (value: unknown, levels: number) => unknown;
}

export type Direction = 'inflater' | 'deflater';

/** A step that is made on first use: for recursion, and for paths that are seldom taken. */
export function deferred(make: () => Step): Step {
  let step: Step | undefined;
  return (value, run, depth, parent) => (step ??= make())(value, run, depth, parent);
}
