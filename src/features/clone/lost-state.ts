import { Run } from '../../engine/run.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { quote } from '../../support/excerpt.js';
import { hint } from '../../support/hints.js';
import { type Dict, isObject, readOrUndefined } from '../../support/objects.js';

/**
 * Reports a getter that gives another value on the copy than on the original. It shows private state
 * that no argument carries, and that the copy has therefore lost.
 */
export function reportLostState(boundClass: BoundClass, self: Dict, copy: Dict, run: Run): void {
  const { fields, name } = boundClass;
  // A builder may give each of the two a value of its own.
  if (fields.some(({ builds }) => builds)) return;
  for (const { key, computed, mapped } of fields) {
    if (!computed || !mapped || !differs(self, copy, key)) continue;
    const remedy = hint('make it an argument, with input: false');
    const message = `a copy of this ${name} would lose its ${quote(key)}; ${remedy.text}`;
    run.fail(0, 'readonly', message, {}, remedy);
  }
}

/** The original is read twice, since a getter may tell the time. */
function differs(self: Dict, copy: Dict, key: string): boolean {
  const value = readOrUndefined(self, key);
  if (isObject(value) || Object.is(value, readOrUndefined(copy, key))) return false;
  return Object.is(value, readOrUndefined(self, key));
}
