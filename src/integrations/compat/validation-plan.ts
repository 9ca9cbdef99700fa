import {
  getMetadataStorage,
  type MetadataStorage,
  type ValidatorConstraintInterface,
  type ValidatorOptions,
} from 'class-validator';
import { cached } from '../../support/cache.js';
import { type Class, isArray } from '../../support/objects.js';
import type { Rule } from '../class-validator/validator-metadata.js';
import { clearOnChange, RecentLists } from './caches.js';
import { type Checks, compileChecks } from './compile-checks.js';
import { type Loop, loop } from './loop.js';

type Constraint = ReturnType<MetadataStorage['getTargetValidatorConstraints']>[number];

/** One validator of one rule. */
export interface Test {
  readonly rule: Rule;
  readonly constraint: Pick<Constraint, 'name' | 'async' | 'instance'>;
}

/** All that class-validator would look up for one property, each time that it met it. */
export interface PropertyPlan {
  readonly key: string;
  readonly className: string;
  readonly conditions: Rule[];
  /** `@IsDefined`, which no option skips, and then the others. */
  readonly tests: Test[];
  readonly definedCount: number;
  readonly nested: Rule[];
  /** Set if a rule has a context or a condition of its own: the lists that the original takes. */
  readonly rare: { defined: Rule[]; others: Rule[] } | undefined;
}

export interface ValidationPlan {
  readonly rulesByKey: Record<string, Rule[]>;
  readonly properties: PropertyPlan[];
  readonly checks: Loop<Checks>;
}

/** Null if the class is left to the original. */
function makePlan(target: Class, options: ValidatorOptions | undefined): ValidationPlan | null {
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
  const ofType = (type: string) => rules.filter((rule) => rule.type === type);
  const defined = ofType('isDefined');
  const definedTests = defined.flatMap(testsOf);
  const others = rules.filter(({ type }) => type !== 'isDefined' && type !== 'whitelistValidation');
  const isRare = rules.some((rule) => rule.context || rule.validateIf);
  return {
    key,
    className: target.name,
    conditions: ofType('conditionalValidation'),
    tests: [...definedTests, ...ofType('customValidation').flatMap(testsOf)],
    definedCount: definedTests.length,
    nested: ofType('nestedValidation'),
    rare: isRare ? { defined, others } : undefined,
  };
}

const testsOf = (rule: Rule): Test[] =>
  getMetadataStorage()
    .getTargetValidatorConstraints(rule.constraintCls)
    .map((constraint) => ({ rule, constraint: withoutLookUp(constraint) }));

/**
 * The user's classes come from the container each time. The class that class-validator wraps around
 * a plain validator has no state, and looking it up costs more than most rules do.
 */
function withoutLookUp(constraint: Constraint): Test['constraint'] {
  const { target, name, async } = constraint;
  const isWrapper =
    target.name === 'CustomConstraint' &&
    String((target.prototype as Partial<ValidatorConstraintInterface>).validate).includes(
      'return validator.validate(value, validationArguments)',
    );
  if (!isWrapper) return constraint;
  return { name, async, instance: new (target as new () => ValidatorConstraintInterface)() };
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
  return (target: Class) => cached(plans, target, () => makePlan(target, options));
}
