import { Postponed } from '../../engine/postponed.js';
import { type Run, runExtra } from '../../engine/run.js';
import type { Layer } from '../../metadata/bound-field.js';
import { cached } from '../../support/cache.js';

/**
 * Set while rules must not run at once. `dropped`: they are skipped, since the value is validated
 * later in its final form. `deferred`: they wait for the conditions of an enclosing field, which
 * may depend on its owner's other fields.
 */
export const ruleTiming = runExtra<'dropped' | 'deferred'>();

class DeferredCheck extends Postponed {}

/** Runs `check` now, defers it or drops it, according to `ruleTiming`. */
export function checkOrDefer(run: Run, depth: number, check: () => void): void {
  const waits = ruleTiming.get(run);
  if (!waits) check();
  else if (waits === 'deferred') run.tasks.push(new DeferredCheck(run, depth, check));
}

/** The checks that wait for a field's conditions, by the path of its value. */
const waiting = runExtra<Map<string, DeferredCheck[]>>();

const serializePath = (run: Run, depth: number) => JSON.stringify(run.pathTo(depth));

/**
 * A layer for a field with conditions: defers the rules within its value until they are known to
 * hold.
 */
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
  cached(waiting.get(run)!, serializePath(run, depth), () => []).push(...checks);
  return result;
};

/** Removes the checks deferred for the field at `depth`, and returns a function that runs them. */
export function takeDeferredChecks(run: Run, depth: number): () => void {
  const checks = waiting.get(run)?.get(serializePath(run, depth))?.splice(0) ?? [];
  return () => {
    for (const check of checks) if (!run.shouldStop(undefined, depth)) check.resume();
  };
}
