import { Postponed } from '../../engine/postponed.js';
import { type Run, runExtra } from '../../engine/run.js';
import type { Layer } from '../../metadata/bound-field.js';
import { cached } from '../../support/cache.js';

/**
 * `dropped`: the value has yet to take its last form, and is judged then. `put off`: it is judged
 * only if its field's conditions hold, which its owner's other fields may decide.
 */
export const rulesWait = runExtra<'dropped' | 'put off'>();

class PutOffCheck extends Postponed {}

/** Runs rules now, later or never, as the fields above them have it. */
export function checkInTurn(run: Run, depth: number, check: () => void): void {
  const waits = rulesWait.get(run);
  if (!waits) check();
  else if (waits === 'put off') run.tasks.push(new PutOffCheck(run, depth, check));
}

/** The checks that wait for a field's conditions, by the path of its value. */
const waiting = runExtra<Map<string, PutOffCheck[]>>();

const placeOf = (run: Run, depth: number) => JSON.stringify(run.pathTo(depth));

/** For a field with conditions: no rule within its value runs until they are known to hold. */
export const deferNestedRules: Layer = (next) => (value, run, depth, self, input) => {
  const outer = rulesWait.get(run);
  if (outer === 'dropped') return next(value, run, depth, self, input);
  const start = run.tasks.length;
  rulesWait.set(run, 'put off');
  const result = next(value, run, depth, self, input);
  rulesWait.set(run, outer);
  const tasks = run.tasks.splice(start);

  run.tasks.push(...tasks.filter((task) => !(task instanceof PutOffCheck)));
  const checks = tasks.filter((task) => task instanceof PutOffCheck);
  if (!waiting.get(run)) waiting.set(run, new Map());
  cached(waiting.get(run)!, placeOf(run, depth), () => []).push(...checks);
  return result;
};

/** Takes what was put off for the conditions of the field at `depth`. Gives the function that runs it. */
export function takeChecks(run: Run, depth: number): () => void {
  const checks = waiting.get(run)?.get(placeOf(run, depth))?.splice(0) ?? [];
  return () => {
    for (const check of checks) if (!run.shouldStop(undefined, depth)) check.resume();
  };
}
