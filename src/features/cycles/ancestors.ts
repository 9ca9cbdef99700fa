import type { Run } from '../../engine/run.js';
import type { Path } from '../../support/errors.js';

interface Ancestor {
  value: unknown;
  /** If the run's path no longer starts with this one, the value has been left. */
  path: Path;
}

/**
 * Detects cycles, and gives `onCycle`'s result for a container that lies within itself. Sets
 * `maxDepth` to 0, so that every container calls `atLimit`. Other runs then pay nothing for this.
 */
export function watchForCycles(run: Run, onCycle: (depth: number) => unknown): void {
  const ancestors: Ancestor[] = [];
  const isLeft = ({ path }: Ancestor, depth: number) =>
    path.length > depth || path.some((key, index) => key !== run.path[index]);
  run.maxDepth = 0;
  run.atLimit = (value, depth) => {
    while (ancestors.length > 0 && isLeft(ancestors.at(-1)!, depth)) ancestors.pop();
    const isAbove = (ancestor: Ancestor) =>
      ancestor.value === value && ancestor.path.length < depth;
    if (ancestors.some(isAbove)) return onCycle(depth);
    // A union tries one value again, and a flattened object has the place of its owner.
    if (ancestors.at(-1)?.path.length === depth) return undefined;
    if (depth >= run.settings.maxDepth) return run.tooDeep(value, depth);
    ancestors.push({ value, path: run.pathTo(depth) });
    return undefined;
  };
}
