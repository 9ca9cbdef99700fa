import type {
  MetadataStorage,
  ValidationArguments,
  ValidatorConstraintInterface,
} from 'class-validator';
import { type Dict, isArray, isMap, isPromise, isSet } from '../../support/objects.js';
import { validatorStorage } from './storage.js';
import type { Rule } from './validator-metadata.js';

// What class-validator does with one property's rules, and in what order. The mapper and
// `embody/compat` both follow this plan, and differ only in how they report.

type Constraint = ReturnType<MetadataStorage['getTargetValidatorConstraints']>[number];

/** One validator of one rule. */
export interface RuleTest {
  readonly rule: Rule;
  /** Its `instance` may come from a container, and so must be asked for each time. */
  readonly constraint: Pick<Constraint, 'name' | 'async' | 'instance'>;
  /** Its validator is a plain object, as class-validator's own are, and no class of the user's. */
  readonly isWrapped: boolean;
}

export interface RulePlan {
  /** `@ValidateIf` and `@IsOptional`. If one fails, nothing else is asked. */
  readonly conditions: Rule[];
  /** `@IsDefined`, which no option skips, and then the others. */
  readonly tests: RuleTest[];
  readonly definedCount: number;
  readonly nested: Rule[];
}

export function planRules(rules: Rule[]): RulePlan {
  const ofType = (type: string) => rules.filter((rule) => rule.type === type);
  const defined = ofType('isDefined').flatMap(testsOf);
  return {
    conditions: ofType('conditionalValidation'),
    tests: [...defined, ...ofType('customValidation').flatMap(testsOf)],
    definedCount: defined.length,
    nested: ofType('nestedValidation'),
  };
}

const testsOf = (rule: Rule): RuleTest[] =>
  validatorStorage()!
    .getTargetValidatorConstraints(rule.constraintCls)
    .map((constraint) =>
      isConstraintWrapper(constraint.target)
        ? { rule, constraint: withoutLookUp(constraint), isWrapped: true }
        : { rule, constraint, isWrapped: false },
    );

/**
 * The user's classes come from the container each time. The class that class-validator wraps around
 * a plain validator has no state, and looking it up costs more than most rules do.
 */
function withoutLookUp({ target, name, async }: Constraint): RuleTest['constraint'] {
  return { name, async, instance: new (target as new () => ValidatorConstraintInterface)() };
}

const FORWARDS = /^[\w ]*\((\w+), ?(\w+)\) ?\{\s*return \w+\.validate\(\1, ?\2\);?\s*\}$/;

/** Is it the class that `registerDecorator` makes? A user's class may have the same name. */
const isConstraintWrapper = ({ name, prototype }: { name: string; prototype: unknown }): boolean =>
  name === 'CustomConstraint' && FORWARDS.test(String((prototype as Dict).validate));

/** Every condition runs, even after one has failed. */
export function meetsConditions({ conditions }: RulePlan, object: object, value: unknown): boolean {
  let isMet = true;
  for (const { constraints } of conditions) {
    const holds = constraints[0] as (object: object, value: unknown) => unknown;
    if (!holds(object, value)) isMet = false;
  }
  return isMet;
}

/** Whether a value passed a test, or a promise of that. */
export type Answer = boolean | Promise<unknown>;

/** A test that did not plainly pass: its place among its property's, and what it returned. */
export interface FirstFailure {
  index: number;
  answer: unknown;
}

export const asAnswer = (returned: unknown): Answer =>
  isPromise(returned) ? returned : !!returned;

export function runTest({ rule, constraint }: RuleTest, args: ValidationArguments): Answer {
  const elements = rule.each ? elementsOf(args.value) : undefined;
  if (!elements) return asAnswer(constraint.instance.validate(args.value, args));
  const answers = elements.map((element): unknown => constraint.instance.validate(element, args));
  if (!answers.some(isPromise)) return answers.every(Boolean);
  return Promise.all(answers).then((settled) => settled.every(Boolean));
}

/** What `each` and `@ValidateNested` go through. */
export function elementsOf(value: unknown): unknown[] | undefined {
  if (isArray(value)) return value;
  return isSet(value) || isMap(value) ? [...value.values()] : undefined;
}
