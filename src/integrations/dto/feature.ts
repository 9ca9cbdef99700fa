import type { Converter } from '../../engine/converter.js';
import { boundRules, type RuleGroups } from '../../features/rules/rules.js';
import { hidesOtherKeys, isUnlisted } from '../../features/rules/sent-keys.js';
import type { Feature } from '../../metadata/feature.js';
import type { PlanDraft } from '../../metadata/plan.js';
import { type Declaration, lineage, newDeclaration } from '../../metadata/store.js';
import { extra } from '../../support/extra.js';
import type { Class } from '../../support/objects.js';
import {
  transformerMetadata,
  type TransformerMetadata,
} from '../class-transformer/transformer-metadata.js';
import { validatorStorage } from '../class-validator/storage.js';
import { carrierOf, type Rule, rulesByKey } from '../class-validator/validator-metadata.js';
import { absorb, isExcluded } from './absorb.js';

/** What the other libraries' decorators make of a field, beyond its options. */
interface Foreign {
  /** It has none of embody's decorators. */
  alone: boolean;
  wrapType?(type: Converter): Converter;
}

const foreign = extra<Declaration, Foreign>();

/** Reads class-transformer's and class-validator's decorators as field metadata. */
export const dtoFeature: Feature = {
  name: 'dto',

  plan(draft) {
    const { target, declarations } = draft;
    const { properties, exposedOnly } = transformerMetadata(target);
    if (!validatorStorage() && properties.size === 0 && !exposedOnly && !hasRulesOption(draft))
      return;
    const decorated = ruleReaderOf(target);
    draft.mapped ||= exposedOnly;
    draft.problems.push(...classProblems(draft, { properties, exposedOnly }, decorated()));

    const keys = [...declarations.keys(), ...inheritedFirst(decorated()), ...properties.keys()];
    for (const key of new Set(keys)) {
      const declared = declarations.get(key);
      const carrier = declared && carrierOf(declared);
      if (key === undefined || !(carrier || properties.has(key) || decorated().has(key))) continue;
      const field = declared ?? newDeclaration(key);
      declarations.set(key, field);
      const rulesIn = (groups?: RuleGroups) => [
        ...(decorated(groups).get(key) ?? []),
        ...((carrier && rulesByKey(carrier, groups).get(key)) ?? []),
      ];
      const transformation = properties.get(key) ?? { transforms: [], excludes: [] };
      const alone = !field.mapped;
      const wrapType = absorb(field, { target, transformation, exposedOnly, rulesIn });
      foreign.set(field, { alone, wrapType });
      hidesOtherKeys.set(field, exposedOnly);
    }
  },

  fieldType: (type, field) => foreign.get(field)?.wrapType?.(type),

  field(field) {
    const { trusted } = field.mode.options;
    const whitelist = field.plan.options.whitelist || field.mode.options.whitelist;
    if (!whitelist || trusted || !foreign.get(field.declared)?.alone) return;
    if (boundRules.get(field)?.empty === false || !field.reads) return;
    field.reads = false;
    isUnlisted.set(field, true);
  },
};

/** Each field of a class asks in turn, so the last answer is kept. Callers choose the groups, so no more. */
function ruleReaderOf(target: Class) {
  const all = rulesByKey(target);
  let last = { groups: undefined as RuleGroups, rules: all };
  return (groups?: RuleGroups) => {
    if (groups === undefined) return all;
    if (groups !== last.groups) last = { groups, rules: rulesByKey(target, groups) };
    return last.rules;
  };
}

const hasRulesOption = ({ declarations }: PlanDraft) =>
  [...declarations.values()].some(({ rules }) => rules);

function classProblems(
  { declarations }: PlanDraft,
  { properties, exposedOnly }: TransformerMetadata,
  rules: Map<string | undefined, Rule[]>,
): string[] {
  if (rules.has(undefined)) {
    return ['it has a rule on the class itself. Put it on a property, or write @Model({ after })'];
  }
  if (declarations.size > 0 || rules.size > 0 || properties.size === 0 || exposedOnly) return [];
  const onlyExcludes = [...properties.values()].every(
    ({ excludes }) => isExcluded(excludes, false) && isExcluded(excludes, true),
  );
  if (!onlyExcludes) return [];
  return [
    'it only says what to leave out, and undecorated properties are never mapped. Add @Expose() to the others',
  ];
}

/** class-validator lists a class's own properties first, and JSON should have its parents' first. */
function inheritedFirst(rules: Map<string, Rule[]>): string[] {
  const eldest = (key: string) =>
    Math.min(...rules.get(key)!.map((rule) => lineage(rule.target).length));
  return [...rules.keys()].sort((a, b) => eldest(a) - eldest(b));
}
