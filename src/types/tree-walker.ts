import { FAIL } from '../engine/run.js';
import type { Step } from '../engine/step.js';
import { type Dict, isArray, isPlain, put } from '../support/objects.js';
import { holdsExactNumbers } from './numbers.js';

/** A visitor returns this for an array or object that the walker is to go into. */
export const DESCEND = Symbol('descend');

/**
 * A step over a value of no known type, within the depth limit. `visit` gets each value, with its
 * container as the parent. Containers are copied if something in them changes, or if `copy` is set.
 */
export function treeWalker(visit: Step, copy = false): Step {
  const walk: Step = (value, run, depth, parent) => {
    const visited = visit(value, run, depth, parent);
    if (visited !== DESCEND) return visited;
    const early = depth >= run.maxDepth && run.atLimit(value, depth);
    if (early) return early;
    const items = value as Dict;
    const duplicate = () => (isArray(value) ? [...value] : { ...items }) as Dict;
    let result = copy ? duplicate() : items;
    let ok = true;
    for (const key of isArray(value) ? value.keys() : Object.keys(items)) {
      const item = items[key];
      run.path[depth] = key;
      const walked = walk(item, run, depth + 1, items);
      if (walked === FAIL) {
        if (run.shouldStop(value, depth)) return FAIL;
        ok = false;
      } else if (!Object.is(walked, item)) {
        if (result === items) result = duplicate();
        put(result, key as string, walked);
      }
    }
    return ok ? result : FAIL;
  };
  return walk;
}

export const visitJSON: Step = (value, run) => {
  if (typeof value === 'bigint') holdsExactNumbers.set(run, true);
  return isArray(value) || isPlain(value) ? DESCEND : value;
};

export const checkDepth = /* @__PURE__ */ treeWalker(visitJSON);
export const copyJSON = /* @__PURE__ */ treeWalker(visitJSON, true);
