import { FAIL, type Run } from '../../engine/run.js';
import { MappingError, movedTo } from '../../support/errors.js';

/** How many `@Transform` functions are running. What one throws is reported at its property. */
export let runningTransforms = 0;

export function whileTransforming<T>(work: () => T): T {
  runningTransforms++;
  try {
    return work();
  } finally {
    runningTransforms--;
  }
}

/** Calls a `@Transform` function on `value`. If it maps that value itself, its issues lie below `depth`. */
export function callTransform(
  transform: () => unknown,
  value: unknown,
  run: Run,
  depth: number,
  passesPromises: boolean,
): unknown {
  const result = whileTransforming(() =>
    passesPromises
      ? run.attempt(depth, 'coercion', transform)
      : run.call(transform, value, depth, 'coercion'),
  );
  const cause = result === FAIL && run.issues.at(-1)?.cause;
  if (cause instanceof MappingError && !run.secret) {
    const { path } = run.issues.pop()!;
    for (const issue of cause.issues) run.issues.push(movedTo(path, issue));
  }
  return result;
}
