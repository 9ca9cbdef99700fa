import { getMetadataStorage, type MetadataStorage, type ValidatorOptions } from 'class-validator';
import { cached } from '../../support/cache.js';
import { type Class, isArray } from '../../support/objects.js';
import { planRules, type RulePlan } from '../class-validator/rule-plan.js';
import type { Rule } from '../class-validator/validator-metadata.js';
import { clearOnChange, RecentLists } from './caches.js';
import { type Checks, compileChecks } from './compile-checks.js';
import { type Loop, loop } from './loop.js';

/** All that class-validator would look up for one property, each time that it met it. */
export interface PropertyPlan extends RulePlan {
  readonly key: string;
  readonly className: string;
  /** Set if a rule has a context or a condition of its own: the lists that the original takes. */
  readonly rare: { defined: Rule[]; others: Rule[] } | undefined;
}

export interface ValidationPlan {
  readonly rulesByKey: Record<string, Rule[]>;
  readonly properties: PropertyPlan[];
  readonly checks: Loop<Checks>;
}

/** Null if the class is left to the original. */
function makeValidationPlan(
  target: Class,
  options: ValidatorOptions | undefined,
): ValidationPlan | null {
  const storage = getMetadataStorage();
  const { always, strictGroups, groups } = options ?? {};
  const rules = storage.getTargetValidationMetadatas(target, '', !!always, !!strictGroups, groups);
  if (rules.some(({ type }) => type === 'promiseValidation')) return null;
  const rulesByKey = storage.groupByPropertyName(rules);
  const properties = Object.entries(rulesByKey).map(([key, own]) => propertyPlan(target, key, own));
  const walk: Checks = (checker, object, errors) => {
    for (const each of properties) checker.property(each, object, object[each.key], errors);
  };
  return { rulesByKey, properties, checks: loop(walk, () => compileChecks(properties)) };
}

function propertyPlan(target: Class, key: string, rules: Rule[]): PropertyPlan {
  const defined = rules.filter(({ type }) => type === 'isDefined');
  const others = rules.filter(({ type }) => type !== 'isDefined' && type !== 'whitelistValidation');
  const isRare = rules.some((rule) => rule.context || rule.validateIf);
  const rare = isRare ? { defined, others } : undefined;
  return { ...planRules(rules), key, className: target.name, rare };
}

type Plans = WeakMap<Class, ValidationPlan | null>;

const plansByOptions = new RecentLists<Plans>();
let watched: MetadataStorage | undefined;

/** Gives each class's plan under some options. Undefined for options that only the original knows. */
export function plannerFor(options: ValidatorOptions | undefined) {
  const storage = getMetadataStorage();
  // The storage is a global, which a program's tests may replace.
  if (storage !== watched) {
    plansByOptions.clear();
    clearOnChange((watched = storage), plansByOptions);
  }
  const groups = options?.groups ?? [];
  if (options?.enableDebugMessages || !isArray(groups)) return undefined;
  const key = [options?.always, options?.strictGroups, ...groups];
  const plans = cached(plansByOptions, key, (): Plans => new WeakMap());
  return (target: Class) => cached(plans, target, () => makeValidationPlan(target, options));
}
