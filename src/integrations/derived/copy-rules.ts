import type { Part } from '../../features/derived/part.js';
import type { Declaration } from '../../metadata/store.js';
import type { Class, Dict } from '../../support/objects.js';
import { validatorStorage } from '../class-validator/storage.js';
import {
  addedByPartialType,
  carrierOf,
  type Rule,
  rulesByKey,
} from '../class-validator/validator-metadata.js';

/** Copies class-validator's rules in its own storage, where it and embody find them. Gives their keys. */
export function copyRules(target: Class, part: Part, fields: Map<string, Declaration>): string[] {
  // These come first, since class-validator has no storage until one of its decorators is applied.
  const inOptions = new Map([...fields].map(([key, field]) => [key, rulesOption(field)]));
  const storage = validatorStorage();
  if (!storage) return [];
  const byKey = rulesByKey(part.source);
  const keys = [...byKey.keys()].filter(part.keeps);
  for (const rule of keys.flatMap((key) => byKey.get(key)!)) {
    storage.addValidationMetadata({ ...rule, target });
  }
  if (!part.partial) return keys;

  for (const key of new Set([...keys, ...fields.keys()])) {
    const field = fields.get(key);
    const rules = [...(byKey.get(key) ?? []), ...(inOptions.get(key) ?? [])];
    if (rules.length === 0) continue;
    const skipsNull = !!field?.mapped || part.partial.skipNullProperties !== false;
    const rule = optionalRule(target, key, skipsNull);
    addedByPartialType.add(rule);
    storage.addValidationMetadata(rule);
  }
  return keys;
}

function rulesOption(field: Declaration): Rule[] {
  const carrier = carrierOf(field);
  return (carrier && rulesByKey(carrier).get(field.key)) ?? [];
}

const CONDITION = 'conditionalValidation';

/** What `@IsOptional({ always: true })` stores, or `@ValidateIf` for a value that is not undefined. */
function optionalRule(target: Class, key: string, skipsNull: boolean): Rule {
  const isGiven = (self: Dict) => (skipsNull ? self[key] != null : self[key] !== undefined);
  const rule: Partial<Rule> = {
    type: CONDITION,
    name: skipsNull ? 'isOptional' : undefined,
    target,
    propertyName: key,
    constraints: [isGiven],
    groups: [],
    always: true,
    each: false,
  };
  return rule as Rule;
}
