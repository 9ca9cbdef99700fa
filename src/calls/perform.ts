import { Run } from '../engine/run.js';
import type { Step } from '../engine/step.js';
import { mappingError, MappingError } from '../support/errors.js';
import type { Settings } from './settings.js';

/** Runs a step at the root. A `maxDepth` beyond what the stack can hold is still only a limit. */
export function runStep(step: Step, value: unknown, run: Run): unknown {
  try {
    return step(value, run, 0);
  } catch (error) {
    if (!(error instanceof RangeError && /stack/.test(error.message))) throw error;
    throw mappingError('limit', 'nested too deeply for the stack');
  }
}

/** Runs a step at the root, and gives its result or throws its issues. */
export function perform<T>(step: Step, value: unknown, settings: Settings): T {
  const run = settings.spare ?? new Run(settings);
  // Taken, because a coercion may call the mapper again.
  settings.spare = undefined;
  const result = runStep(step, value, run);
  if (run.issues.length + run.tasks.length > 0) return run.finish(result);
  run.extras = run.trail = undefined;
  settings.spare = run;
  return result as T;
}

export type Result<T> = { ok: true; value: T } | { ok: false; error: MappingError };

/** What `work` gives, or the `MappingError` that it throws. */
export function resultOf<T>(work: () => T): Result<T> {
  try {
    return { ok: true, value: work() };
  } catch (error) {
    if (error instanceof MappingError) return { ok: false, error };
    throw error;
  }
}
