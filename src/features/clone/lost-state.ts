import { Run } from '../../engine/run.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { quote } from '../../support/excerpt.js';
import { hint } from '../../support/hints.js';
import { classOf, type Dict, isObject, readOrUndefined } from '../../support/objects.js';

/** The written getters of a class with `args`. None if a builder may give each instance a value of its own. */
export function stateGettersOf({ fields, plan }: BoundClass): string[] {
  if (!plan.options.args || fields.some(({ builds }) => builds)) return [];
  return fields.flatMap(({ key, computed, mapped }) => (computed && mapped ? key : []));
}

/**
 * Reports each of these getters that gives another value on the copy than on the original. It shows
 * private state that no argument carries, and that the copy has therefore lost.
 */
export function reportLostState(keys: readonly string[], self: Dict, copy: Dict, run: Run): void {
  for (const key of keys.filter((each) => differs(self, copy, each))) {
    const remedy = hint('make it an argument, with input: false');
    const message = `a copy of this ${classOf(self).name} would lose its ${quote(key)}; ${remedy.text}`;
    run.fail(0, 'readonly', message, {}, remedy);
  }
}

/** The original is read twice, since a getter may tell the time. */
function differs(self: Dict, copy: Dict, key: string): boolean {
  const value = readOrUndefined(self, key);
  if (isObject(value) || Object.is(value, readOrUndefined(copy, key))) return false;
  return Object.is(value, readOrUndefined(self, key));
}
