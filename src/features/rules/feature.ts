import { services } from '../../engine/services.js';
import type { Feature } from '../../metadata/feature.js';
import { findField } from '../../metadata/find-field.js';
import { makeRuleCheck } from './check-fields.js';
import { deferNestedRules } from './deferred.js';
import { asyncRuleMessage, boundRules, declaredRules, UNGROUPED } from './rules.js';

/** Runs each field's rules, once all the fields that they may read are set. */
export const rulesFeature: Feature = {
  name: 'rules',

  modeFor(type, mode) {
    const { groups, ruleGroups, chosenRules } = mode.options;
    if (!groups?.length || ruleGroups || chosenRules) return mode;
    // Groups that are only for fields must not switch the rules off.
    const isNamed = (group: string) => groups.includes(group);
    const named = findField(type, mode, ({ declared }) =>
      declaredRules.get(declared)?.groups.some(isNamed),
    );
    return named ? mode : mode.with({ chosenRules: UNGROUPED });
  },

  field(field) {
    const { groups, ruleGroups = groups, chosenRules = ruleGroups } = field.mode.options;
    const rules = declaredRules.get(field.declared)?.bind(field, chosenRules);
    if (!rules) return;
    boundRules.set(field, rules);
    field.check = rules.check;
    field.refusesAbsent = rules.required;
    if (rules.isConditional && !field.type.primitive) field.layers.inflater.push(deferNestedRules);
  },

  inflation(inflation, { fields, mode }, { receiver }) {
    const check = makeRuleCheck(fields, receiver, !!services.fastPaths && mode.options.compile);
    if (check) inflation.checks.push(check);
  },

  mustAwait(type, mode) {
    const found = findField(type, mode, (field) => field.reads && boundRules.get(field)?.async);
    return found && asyncRuleMessage(found.plan.name, found.key);
  },
};
