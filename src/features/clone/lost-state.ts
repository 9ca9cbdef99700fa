import { Run } from '../../engine/run.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { quote } from '../../support/excerpt.js';
import { hint } from '../../support/hints.js';
import { classOf, type Dict, isObject, readOrUndefined } from '../../support/objects.js';

/**
 * Returns the computed, mapped fields of a class with `args`. Returns none if the class has a
 * builder, which may give each instance a different value.
 */
export function stateGettersOf({ fields, plan }: BoundClass): string[] {
  if (!plan.options.args || fields.some(({ builds }) => builds)) return [];
  return fields.flatMap(({ key, computed, mapped }) => (computed && mapped ? key : []));
}

/**
 * Reports each of these getters that returns another value on the copy than on the original. That
 * means that the copy has lost private state which no constructor argument carries.
 */
export function reportLostState(keys: readonly string[], self: Dict, copy: Dict, run: Run): void {
  for (const key of keys.filter((each) => getterDiffersOnCopy(self, copy, each))) {
    const remedy = hint('make it an argument, with input: false');
    const message = `a copy of this ${classOf(self).name} would lose its ${quote(key)}; ${remedy.text}`;
    run.fail(0, 'readonly', message, {}, remedy);
  }
}

/**
 * True if the getter's primitive value differs on the copy. The original is read twice, to rule out
 * a getter that changes by itself, such as a clock.
 */
function getterDiffersOnCopy(self: Dict, copy: Dict, key: string): boolean {
  const value = readOrUndefined(self, key);
  if (isObject(value) || Object.is(value, readOrUndefined(copy, key))) return false;
  return Object.is(value, readOrUndefined(self, key));
}
