import { Run } from '../engine/run.js';
import { services } from '../engine/services.js';
import type { Step } from '../engine/step.js';
import { type Issue, mappingError, MappingError } from '../support/errors.js';
import { wordedError } from '../support/wording.js';
import type { Settings } from './settings.js';

/** Runs a step at the root of a call. */
export function runStep(step: Step, value: unknown, run: Run): unknown {
  const result = runWithinStack(step, value, run);
  if (run.trail) services.reportCycle?.(run, () => runWithinStack(step, value, run));
  return result;
}

/** A `maxDepth` beyond what the stack can hold is still only a limit. */
function runWithinStack(step: Step, value: unknown, run: Run): unknown {
  try {
    return step(value, run, 0);
  } catch (error) {
    if (!(error instanceof RangeError && /stack/.test(error.message))) throw error;
    const tooDeep = mappingError('limit', 'nested too deeply for the stack', { reason: 'stack' });
    throw wordedError(tooDeep, run.settings.messages);
  }
}

/** Runs a step at the root, and gives its result or throws its issues. */
export function perform<T>(step: Step, value: unknown, settings: Settings): T {
  return (step.tryWithoutRun?.(value, settings.maxDepth) ??
    performInRun(step, value, settings)) as T;
}

function performInRun(step: Step, value: unknown, settings: Settings): unknown {
  const run = settings.spare ?? new Run(settings);
  // Taken, because a coercion may call the mapper again.
  settings.spare = undefined;
  const result = runStep(step, value, run);
  if (run.issues.length + run.tasks.length > 0) return run.finish(result);
  run.extras = run.trail = undefined;
  run.isTooDeep = false;
  settings.spare = run;
  return result;
}

/** What `tryFromJSON` gives. */
export type Result<T> =
  | {
      /** The input fits the type. */
      ok: true;
      /** What `fromJSON` would have returned. */
      value: T;
    }
  | {
      /** The input does not fit the type. */
      ok: false;
      /** What `fromJSON` would have thrown. */
      error: MappingError;
    };

/** As `perform`, but gives its issues and does not throw them, which costs more than finding them. */
export function attempt<T>(step: Step, value: unknown, settings: Settings): Result<T> {
  const run = new Run(settings);
  const result = runStep(step, value, run) as T;
  const issues = run.end();
  return issues ? { ok: false, error: withNoStack(issues) } : { ok: true, value: result };
}

/** Taking a stack trace costs several times as much as finding the issues. */
function withNoStack(issues: Issue[]): MappingError {
  const { stackTraceLimit } = Error;
  // Reflect's version does not throw where the built-ins are frozen.
  Reflect.set(Error, 'stackTraceLimit', 0);
  const error = new MappingError(issues);
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  return error;
}

/** The result for a `MappingError`. Any other error is thrown on. */
export function failure(error: unknown): Result<never> {
  if (error instanceof MappingError) return { ok: false, error };
  throw error;
}

/** What `work` gives, or the `MappingError` that it throws. */
export function resultOf<T>(work: () => T): Result<T> {
  try {
    return { ok: true, value: work() };
  } catch (error) {
    return failure(error);
  }
}
