import type { LoopParts } from '../parts.js';
import type { Step } from '../step.js';
import { runGeneratedCode } from './generate.js';

/**
 * The steps of lists that hold only primitives, or other such lists. Copying one runs no user code,
 * so it needs no path and no run, and can be abandoned halfway.
 */
export const plainLists = new WeakSet<Step>();

/** Gives `step` a `tryWithoutRun` that copies the list, if it is such a list. */
export function addListCopier(step: Step, { over, convert, inline, isPrimitive }: LoopParts): void {
  const isNested = plainLists.has(convert);
  if (over !== 'array' || !(isNested || (isPrimitive && inline))) return;
  const passes = isNested ? '(x = inner(x, levels - 1)) !== undefined' : inline;
  step.tryWithoutRun = runGeneratedCode(
    { inner: convert.tryWithoutRun },
    `return (function (value, levels) {
      if (!Array.isArray(value) || levels < 1) return;
      const { length } = value, result = new Array(length);
      for (let i = 0; i < length; i++) {
        let x = value[i];
        if (!(${passes})) return;
        result[i] = x;
      }
      return result;
    })`,
  );
  plainLists.add(step);
}
