import type { BoundField } from '../../metadata/bound-field.js';
import { boundRules, type Rules } from '../rules/rules.js';

/** Wraps the check of a field's rules. They are no longer compiled, since compiled code would bypass the wrapper. */
export function wrapRules(field: BoundField, wrap: (check: Rules['check']) => Rules['check']) {
  const rules = boundRules.get(field);
  if (!rules) return;
  field.check = wrap(rules.check);
  const uncompiled = () => undefined;
  boundRules.set(field, {
    ...rules,
    check: field.check,
    codeFor: uncompiled,
    sureTest: uncompiled,
  });
}

/** Lets a required field be left without a value. Its rules are then skipped. */
export function allowUnset(field: BoundField): void {
  field.isExcused = true;
  field.mustBeSent = false;
  wrapRules(field, (check) => (self, value, ...rest) => {
    if (value !== undefined) check(self, value, ...rest);
  });
}
