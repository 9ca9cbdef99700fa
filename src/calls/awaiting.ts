import { Run, runExtra } from '../engine/run.js';
import { type Result, resultOf, runStep } from './perform.js';
import { type Root, rootInflater } from './root.js';
import type { Settings } from './settings.js';

/** Set on a run whose caller waits for asynchronous tasks. */
export const isAwaited = runExtra<boolean>();

/** As `inflate`, but gives a promise if there are tasks to wait for. */
export function inflateAndWait<T>(
  root: Root,
  value: unknown,
  settings: Settings,
): Result<T> | Promise<Result<T>> {
  const run = new Run(settings);
  isAwaited.set(run, true);
  const outcome = resultOf(() => runStep(rootInflater(root), value, run));
  if (!outcome.ok) return outcome;
  const finish = () => resultOf(() => run.finish<T>(outcome.value));
  const pending = run.tasks.flatMap(({ laterIssue }) => laterIssue ?? []);
  if (pending.length === 0) return finish();
  return Promise.all(pending).then((issues) => {
    // After the depth limit the last issue must stay last, to be told from a cycle.
    if (!run.isTooDeep) run.issues.push(...issues.filter((issue) => !!issue));
    return finish();
  });
}

export async function inflateAsync<T>(root: Root, value: unknown, settings: Settings): Promise<T> {
  const result = await inflateAndWait<T>(root, value, settings);
  if (result.ok) return result.value;
  throw result.error;
}
