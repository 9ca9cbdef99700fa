import type { Run } from '../../engine/run.js';

/** What stands in a result for a value that was left out. */
export const OMITTED = Symbol('omitted');

interface Ancestor {
  value: unknown;
  depth: number;
  /** The last key on the way to it. If the path no longer has that key, it has been left. */
  key: unknown;
}

/**
 * Has a run ask at every container whether it lies within itself, and gives `onCycle`'s result for
 * one that does. Containers ask only at the depth limit, so that other runs pay nothing: here the
 * run's limit is set to nought.
 */
export function watchForCycles(run: Run, onCycle: (depth: number) => unknown): void {
  const ancestors: Ancestor[] = [];
  const isLeft = ({ depth, key }: Ancestor, at: number) =>
    depth >= at || run.path[depth - 1] !== key;
  run.maxDepth = 0;
  run.atLimit = (value, depth) => {
    while (ancestors.length > 0 && isLeft(ancestors.at(-1)!, depth)) ancestors.pop();
    if (ancestors.some((ancestor) => ancestor.value === value)) return onCycle(depth);
    if (depth >= run.settings.maxDepth) return run.tooDeep(value, depth);
    ancestors.push({ value, depth, key: run.path[depth - 1] });
    return undefined;
  };
}
