import type { ValidationError } from 'class-validator';
import { Constants, runGeneratedCode, quoted } from '../../engine/fast/generate.js';
import type { Dict } from '../../support/objects.js';
import { answerCode } from '../class-validator/rule-code.js';
import type { FirstFailure } from '../class-validator/rule-plan.js';
import type { PropertyPlan } from './validation-plan.js';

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

/** Undefined where code generation is forbidden. */
export function compileChecks(plans: PropertyPlan[]): Checks | undefined {
  const code = new Constants();

  function codeFor(plan: PropertyPlan): string {
    const { key, conditions, tests, nested, rare } = plan;
    const args = `${code.use(plan)}, object, x, errors`;
    const waits = tests.some(({ constraint }) => constraint.async);
    if (rare || conditions.length > 1 || waits) return `checker.property(${args});`;
    const branches = [
      ...conditions.map(({ constraints }) => `if (!${code.use(constraints[0])}(object, x)) {}`),
      `if (x == null) checker.tests(${args});`,
      ...tests.map((test, index) => {
        const answer = answerCode(test, plan, 'object', code);
        return `if ((answer = ${answer}) !== true) checker.tests(${args}, { index: ${index}, answer });`;
      }),
    ];
    if (nested.length > 0) {
      branches.push(`checker.descend(object, ${quoted(key)}, x, ${code.use(nested)}, errors);`);
    }
    return branches.join(' else ');
  }

  const lines = plans.map((plan) => `x = object[${quoted(plan.key)}]; ${codeFor(plan)}`);
  return runGeneratedCode(
    code.values,
    `return (checker, object, errors) => { let x, answer; ${lines.join('\n')} }`,
  );
}
