import type { Run } from '../../engine/run.js';
import type { Path } from '../../support/errors.js';

interface Ancestor {
  value: unknown;
  /** Its path. Once the run's path no longer starts with this, the run has left the value. */
  path: Path;
}

/**
 * Turns on cycle detection: a container that lies within itself gets the result of `onCycle`. It
 * sets `maxDepth` to 0, so that every container calls `atLimit`, and other runs pay nothing for
 * this.
 */
export function watchForCycles(run: Run, onCycle: (depth: number) => unknown): void {
  const ancestors: Ancestor[] = [];
  const hasBeenLeft = ({ path }: Ancestor, depth: number) =>
    path.length > depth || path.some((key, index) => key !== run.path[index]);
  run.maxDepth = 0;
  run.atLimit = (value, depth) => {
    while (ancestors.length > 0 && hasBeenLeft(ancestors.at(-1)!, depth)) ancestors.pop();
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
