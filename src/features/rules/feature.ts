import type { Feature } from '../../metadata/feature.js';
import { findField } from '../../metadata/find-field.js';
import { ruleCheckOf } from './check-fields.js';
import { asyncRuleMessage, boundRules, declaredRules, rulesWait } from './rules.js';

/** Runs each field's rules, once all the fields that they may read are in. */
export const rulesFeature: Feature = {
  name: 'rules',
  order: 30,

  field(field) {
    const rules = declaredRules.get(field.declared)?.(field.mode.options.groups);
    if (!rules) return;
    boundRules.set(field, rules);
    field.check = rules.check;
    field.refusesAbsent = rules.required;
  },

  inflation({ checks }, { fields }, { receiver }) {
    const check = ruleCheckOf(fields, receiver);
    if (!check) return;
    checks.push(
      (self, input, run, depth, mark) => rulesWait.get(run) || check(self, input, run, depth, mark),
    );
  },

  mustAwait(type, mode) {
    const found = findField(type, mode, (field) => field.reads && boundRules.get(field)?.async);
    return found && asyncRuleMessage(found.plan.name, found.key);
  },
};
