import type { ValidationArguments, ValidationError, ValidatorOptions } from 'class-validator';
import type { Result } from '../../calls/perform.js';
import { type Class, type Dict, isArray, isMap, isSet } from '../../support/objects.js';
import {
  type Answer,
  asAnswer,
  type FirstFailure,
  meetsConditions,
  type RuleTest,
  runTest,
} from '../class-validator/rule-plan.js';
import type { Rule } from '../class-validator/validator-metadata.js';
import { checkModel } from './check-model.js';
import type { Checker } from './compile-checks.js';
import { errorsOf, isBrokenRule } from './issues.js';
import { validatorBuild } from './live-builds.js';
import { isModel } from './models.js';
import { origins } from './origins.js';
import { unreportedIssues } from './refusals.js';
import { plannerFor, type PropertyPlan } from './validation-plan.js';

/**
 * class-validator's executor, with a planned loop over an object's rules that makes an error only
 * once it needs one. Rare rules and values go to the original, which comes back here.
 */
export class Validator extends validatorBuild.Executor implements Checker {
  /** The stand-ins for refused JSON that have been reported on. */
  private reported: Set<object> | undefined;
  private readonly planOf: ReturnType<typeof plannerFor>;

  /** `isRefused`: a model within the value has refused its JSON, so the value will not be used. */
  constructor(
    options: ValidatorOptions | undefined,
    waits: boolean,
    private readonly isRefused: boolean,
  ) {
    super(undefined, options);
    this.ignoreAsyncValidations = !waits;
    this.planOf = plannerFor(options);
  }

  override execute(object: Dict, schema: string | undefined, errors: ValidationError[]): void {
    const target: unknown = object.constructor;
    if (isModel(target)) return this.model(target, object, errors);
    const options = this.validatorOptions;
    const plan = typeof target === 'function' ? this.planOf?.(target as Class) : undefined;
    const mayBeUnknown = plan?.properties.length === 0 && options?.forbidUnknownValues !== false;
    if (!plan || mayBeUnknown) return super.execute(object, schema, errors);
    if (options?.whitelist && !this.isRefused) this.whitelist(object, plan.rulesByKey, errors);
    plan.checks.run(this, object, errors);
  }

  /** Gives the errors, with those of any refused JSON that no `@ValidateNested` has led to. */
  finish(root: unknown, errors: ValidationError[]): ValidationError[] {
    const issues = unreportedIssues(root, this.reported);
    if (issues.length > 0)
      errorsOf(issues, { value: root, model: undefined }, this.validatorOptions, errors);
    return this.stripEmptyErrors(errors);
  }

  property(plan: PropertyPlan, object: Dict, value: unknown, errors: ValidationError[]): void {
    const { key, rare } = plan;
    if (rare) this.performValidations(object, value, key, rare.defined, rare.others, errors);
    else if (meetsConditions(plan, object, value)) this.tests(plan, object, value, errors);
  }

  tests(
    plan: PropertyPlan,
    object: Dict,
    value: unknown,
    errors: ValidationError[],
    firstFailure?: FirstFailure,
  ): void {
    const { key, tests, nested } = plan;
    const isSkipped = this.skips(value);
    const count = isSkipped ? plan.definedCount : tests.length;
    let error: ValidationError | undefined;
    for (let index = firstFailure?.index ?? 0; index < count; index++) {
      const test = tests[index]!;
      if (test.constraint.async && this.ignoreAsyncValidations) continue;
      if (error && this.stopsAt(error)) break;
      const answer =
        index === firstFailure?.index
          ? asAnswer(firstFailure.answer)
          : runTest(test, argumentsOf(test, plan, object, value));
      if (answer === true) continue;
      error ??= this.openError(object, value, key, errors);
      this.record(answer, error, test, object, value);
    }
    if (isSkipped || nested.length === 0) return;
    if (error) this.nestedValidations(value, nested, error);
    else this.descend(object, key, value, nested, errors);
  }

  /** `@ValidateNested`, for a value that has no error yet. It gets one only if it has children. */
  descend(
    owner: object,
    key: string | number,
    value: unknown,
    rules: Rule[],
    errors: ValidationError[],
  ): void {
    if (rules.length > 1 || !(value instanceof Object) || isSet(value) || isMap(value)) {
      if (typeof key === 'number' && this.skips(value)) return;
      return this.nestedValidations(value, rules, this.openError(owner, value, key, errors));
    }
    const children: ValidationError[] = [];
    const pending = this.awaitingPromises.length;
    if (isArray(value)) {
      value.forEach((item, index) => this.descend(value, index, item, rules, children));
    } else {
      this.execute(value as Dict, undefined, children);
    }
    if (children.length > 0 || this.awaitingPromises.length > pending) {
      this.openError(owner, value, key, errors).children = children;
    }
  }

  private skips(value: unknown): boolean {
    const options = this.validatorOptions;
    if (value != null || !options) return false;
    const own = value === null ? options.skipNullProperties : options.skipUndefinedProperties;
    return own === true || options.skipMissingProperties === true;
  }

  private stopsAt({ constraints }: ValidationError): boolean {
    return !!this.validatorOptions?.stopAtFirstError && Object.keys(constraints!).length > 0;
  }

  private openError(
    owner: object,
    value: unknown,
    key: string | number,
    errors: ValidationError[],
  ) {
    const error = this.generateValidationError(owner, value, String(key));
    errors.push(error);
    return error;
  }

  private record(
    answer: Answer,
    error: ValidationError,
    test: RuleTest,
    object: Dict,
    value: unknown,
  ) {
    const fail = () => {
      const [name, message] = this.createValidationError(object, value, test.rule, test.constraint);
      error.constraints![name] = message;
    };
    if (typeof answer === 'boolean') return fail();
    this.awaitingPromises.push(answer.then((passed) => passed || fail()));
  }

  private model(model: Class, instance: Dict, errors: ValidationError[]): void {
    const options = this.validatorOptions;
    const isStandIn = !!origins.get(instance)?.refusal;
    if (isStandIn && this.reported?.has(instance)) return;
    if (isStandIn) (this.reported ??= new Set()).add(instance);
    const subject = { value: instance, model: isStandIn ? undefined : model };
    const report = (result: Result<unknown>) => {
      if (result.ok) return;
      const broken = result.error.issues.find(isBrokenRule);
      if (broken) throw broken.cause;
      errors.push(...errorsOf(result.error.issues, subject, options));
    };
    const result = checkModel(model, instance, options, !this.ignoreAsyncValidations);
    if (result instanceof Promise) this.awaitingPromises.push(result.then(report));
    else report(result);
  }
}

const argumentsOf = (
  { rule }: RuleTest,
  plan: PropertyPlan,
  object: Dict,
  value: unknown,
): ValidationArguments => ({
  targetName: plan.className,
  property: rule.propertyName,
  object,
  value,
  constraints: rule.constraints,
});
