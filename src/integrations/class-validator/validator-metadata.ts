import type { MetadataStorage } from 'class-validator';
import { type RuleGroups, UNGROUPED } from '../../features/rules/rules.js';
import type { Declaration } from '../../metadata/store.js';
import { cached } from '../../support/cache.js';
import type { Class } from '../../support/objects.js';
import { validatorStorage } from './storage.js';

export type Rule = ReturnType<MetadataStorage['getTargetValidationMetadatas']>[number];

/** The rules that `validateSync` would run on a class, by property. */
export function rulesByKey(target: Class, groups?: RuleGroups): Map<string, Rule[]> {
  const isStrict = groups === UNGROUPED;
  const rules = validatorStorage()?.getTargetValidationMetadatas(
    target,
    '',
    false,
    isStrict,
    typeof groups === 'object' ? [...groups] : undefined,
  );
  const byKey = new Map<string, Rule[]>();
  for (const rule of rules ?? []) cached(byKey, rule.propertyName, () => []).push(rule);
  return byKey;
}

/**
 * A class that carries a field's `rules` option. They are not put on the user's class, where
 * class-validator would hand them down to a subclass that redeclares the field.
 */
export function carrierOf({ key, rules }: Declaration): Class | undefined {
  if (!Array.isArray(rules) || rules.length === 0) return undefined;
  let carrier = carriers.get(rules)?.get(key);
  if (!carrier) {
    carrier = class {};
    // Decorators are applied from the bottom up.
    for (const rule of [...(rules as unknown[])].reverse()) {
      if (typeof rule === 'function') (rule as PropertyDecorator)(carrier.prototype as object, key);
    }
    carriers.set(rules, (carriers.get(rules) ?? new Map<string, Class>()).set(key, carrier));
  }
  return carrier;
}

const carriers = new WeakMap<object, Map<string, Class>>();

export const isOptionalRule = (rule: Rule) =>
  rule.type === 'conditionalValidation' &&
  // Before 0.14.2 the rule had no name.
  (rule.name === 'isOptional' || /\[propertyName\] !== null/.test(String(rule.constraints[0])));

/** The conditions that make the fields of a partial class optional, by their functions, which copies share. */
const partialConditions = new WeakSet<object>();

export const addedByPartialType = {
  add: ({ constraints }: Rule) => void partialConditions.add(constraints[0] as object),
  has: ({ constraints }: Rule) => partialConditions.has(constraints[0] as object),
};
