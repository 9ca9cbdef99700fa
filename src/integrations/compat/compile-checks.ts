import type { ValidationError } from 'class-validator';
import { generate, quoted } from '../../engine/fast/generate.js';
import type { Dict } from '../../support/objects.js';
import type { PropertyPlan } from './validation-plan.js';

/** A test that did not plainly pass: its place among its property's, and what it returned. */
export interface FirstFailure {
  index: number;
  answer: unknown;
}

/** What compiled code hands each case to that is not a plain pass. */
export interface Checker {
  property(plan: PropertyPlan, object: Dict, value: unknown, errors: ValidationError[]): void;
  /** As `property`, once its conditions are met, and from `firstFailure` on. */
  tests(
    plan: PropertyPlan,
    object: Dict,
    value: unknown,
    errors: ValidationError[],
    firstFailure?: FirstFailure,
  ): void;
  descend(
    owner: object,
    key: string,
    value: unknown,
    rules: PropertyPlan['nested'],
    errors: ValidationError[],
  ): void;
}

export type Checks = (checker: Checker, object: Dict, errors: ValidationError[]) => void;

/** Calls each validator from a place of its own. Undefined where code generation is forbidden. */
export function compileChecks(plans: PropertyPlan[]): Checks | undefined {
  const values: Dict = {};
  const constant = (value: unknown) => {
    const name = `c${Object.keys(values).length}`;
    values[name] = value;
    return name;
  };

  function codeFor(plan: PropertyPlan): string {
    const { key, className, conditions, tests, nested, rare } = plan;
    const args = `${constant(plan)}, object, x, errors`;
    const isPlain = tests.every(({ rule, constraint }) => !rule.each && !constraint.async);
    if (rare || conditions.length > 1 || !isPlain) return `checker.property(${args});`;
    const about = `targetName: ${constant(className)}, property: ${quoted(key)}, object, value: x`;
    const branches = [
      ...conditions.map(({ constraints }) => `if (!${constant(constraints[0])}(object, x)) {}`),
      `if (x == null) checker.tests(${args});`,
      ...tests.map(({ rule, constraint }, index) => {
        const call = `${constant(constraint)}.instance.validate(x, { ${about}, constraints: ${constant(rule)}.constraints })`;
        return `if ((answer = ${call}) !== true) checker.tests(${args}, { index: ${index}, answer });`;
      }),
    ];
    if (nested.length > 0) {
      branches.push(`checker.descend(object, ${quoted(key)}, x, ${constant(nested)}, errors);`);
    }
    return branches.join(' else ');
  }

  const lines = plans.map((plan) => `x = object[${quoted(plan.key)}]; ${codeFor(plan)}`);
  return generate(
    values,
    `return (checker, object, errors) => { let x, answer; ${lines.join('\n')} }`,
  );
}
