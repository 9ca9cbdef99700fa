import { Postponed } from '../../engine/postponed.js';
import { type Run, runExtra } from '../../engine/run.js';
import type { Layer } from '../../metadata/bound-field.js';
import { cached } from '../../support/cache.js';

/**
 * `dropped`: the value has yet to take its last form, and is judged then. `deferred`: it is judged
 * only if its field's conditions hold, which its owner's other fields may decide.
 */
export const ruleTiming = runExtra<'dropped' | 'deferred'>();

class DeferredCheck extends Postponed {}

/** Runs rules now, later or never, as the fields above them have it. */
export function checkOrDefer(run: Run, depth: number, check: () => void): void {
  const waits = ruleTiming.get(run);
  if (!waits) check();
  else if (waits === 'deferred') run.tasks.push(new DeferredCheck(run, depth, check));
}

/** The checks that wait for a field's conditions, by the path of its value. */
const waiting = runExtra<Map<string, DeferredCheck[]>>();

const placeOf = (run: Run, depth: number) => JSON.stringify(run.pathTo(depth));

/** For a field with conditions: no rule within its value runs until they are known to hold. */
export const deferNestedRules: Layer = (next) => (value, run, depth, self, input) => {
  const outer = ruleTiming.get(run);
  if (outer === 'dropped') return next(value, run, depth, self, input);
  const start = run.tasks.length;
  ruleTiming.set(run, 'deferred');
  const result = next(value, run, depth, self, input);
  ruleTiming.set(run, outer);
  const tasks = run.tasks.splice(start);

  run.tasks.push(...tasks.filter((task) => !(task instanceof DeferredCheck)));
  const checks = tasks.filter((task) => task instanceof DeferredCheck);
  if (!waiting.get(run)) waiting.set(run, new Map());
  cached(waiting.get(run)!, placeOf(run, depth), () => []).push(...checks);
  return result;
};

/** Takes the checks that were deferred for the conditions of the field at `depth`. Gives the function that runs it. */
export function takeDeferredChecks(run: Run, depth: number): () => void {
  const checks = waiting.get(run)?.get(placeOf(run, depth))?.splice(0) ?? [];
  return () => {
    for (const check of checks) if (!run.shouldStop(undefined, depth)) check.resume();
  };
}
