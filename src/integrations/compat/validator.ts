import type { ValidationArguments, ValidationError, ValidatorOptions } from 'class-validator';
import type { Result } from '../../calls/perform.js';
import { type Class, type Dict, isArray, isPromise } from '../../support/objects.js';
import type { Rule } from '../class-validator/validator-metadata.js';
import { checkModel } from './check-model.js';
import type { Checker, Setback } from './compile-checks.js';
import { errorsOf, isBrokenRule } from './issues.js';
import { validatorBuild } from './live-builds.js';
import { isModel } from './models.js';
import { plannerFor, type PropertyPlan, type Test } from './validation-plan.js';

/**
 * class-validator's executor, with a planned loop over an object's rules that makes an error only
 * once it needs one. Rare rules and values go to the original, which comes back here.
 */
export class Validator extends validatorBuild.Executor implements Checker {
  private readonly planOf: ReturnType<typeof plannerFor>;

  constructor(options: ValidatorOptions | undefined, waits: boolean) {
    super(undefined, options);
    this.ignoreAsyncValidations = !waits;
    this.planOf = plannerFor(options);
  }

  override execute(object: Dict, schema: string | undefined, errors: ValidationError[]): void {
    const target: unknown = object.constructor;
    if (isModel(target) && object instanceof target) return this.model(target, object, errors);
    const options = this.validatorOptions;
    const plan = typeof target === 'function' ? this.planOf?.(target as Class) : undefined;
    const mayBeUnknown = plan?.properties.length === 0 && options?.forbidUnknownValues !== false;
    if (!plan || mayBeUnknown) return super.execute(object, schema, errors);
    if (options?.whitelist) this.whitelist(object, plan.rulesByKey, errors);
    plan.checks.run(this, object, errors);
  }

  property(plan: PropertyPlan, object: Dict, value: unknown, errors: ValidationError[]): void {
    const { key, rare } = plan;
    if (rare) this.performValidations(object, value, key, rare.defined, rare.others, errors);
    else if (meetsConditions(object, value, plan)) this.tests(plan, object, value, errors);
  }

  tests(
    plan: PropertyPlan,
    object: Dict,
    value: unknown,
    errors: ValidationError[],
    setback?: Setback,
  ): void {
    const { key, tests, nested } = plan;
    const isSkipped = this.skips(value);
    const count = isSkipped ? plan.definedCount : tests.length;
    let error: ValidationError | undefined;
    for (let index = setback?.index ?? 0; index < count; index++) {
      const test = tests[index]!;
      if (test.constraint.async && this.ignoreAsyncValidations) continue;
      if (error && this.stopsAt(error)) break;
      const verdict =
        index === setback?.index ? asVerdict(setback.answer) : verdictOf(test, plan, object, value);
      if (verdict === true) continue;
      error ??= this.openError(object, value, key, errors);
      this.record(verdict, error, test, object, value);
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
    if (rules.length > 1 || !(value instanceof Object) || isKeyed(value)) {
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
    verdict: Verdict,
    error: ValidationError,
    test: Test,
    object: Dict,
    value: unknown,
  ) {
    const fail = () => {
      const [name, message] = this.createValidationError(object, value, test.rule, test.constraint);
      error.constraints![name] = message;
    };
    if (typeof verdict === 'boolean') return fail();
    const settle = (passed: unknown) => passed || fail();
    this.awaitingPromises.push(
      isArray(verdict)
        ? Promise.all(verdict).then((all) => settle(all.every(Boolean)))
        : verdict.then(settle),
    );
  }

  private model(model: Class, instance: Dict, errors: ValidationError[]): void {
    const options = this.validatorOptions;
    const report = (result: Result<unknown>) => {
      if (result.ok) return;
      const broken = result.error.issues.find(isBrokenRule);
      if (broken) throw broken.cause;
      errors.push(...errorsOf(result.error.issues, { value: instance, model }, options));
    };
    const result = checkModel(instance, options, !this.ignoreAsyncValidations);
    if (result instanceof Promise) this.awaitingPromises.push(result.then(report));
    else report(result);
  }
}

/** Every condition runs, even after one has failed. */
function meetsConditions(object: Dict, value: unknown, { conditions }: PropertyPlan): boolean {
  let isMet = true;
  for (const { constraints } of conditions) {
    const holds = constraints[0] as (object: Dict, value: unknown) => unknown;
    if (!holds(object, value)) isMet = false;
  }
  return isMet;
}

/** An answer, a promise of one, or the answers for a list's elements, if one is a promise. */
type Verdict = boolean | Promise<unknown> | unknown[];

const asVerdict = (answer: unknown): Verdict => (isPromise(answer) ? answer : !!answer);

function verdictOf(
  { rule, constraint }: Test,
  plan: PropertyPlan,
  object: Dict,
  value: unknown,
): Verdict {
  const args: ValidationArguments = {
    targetName: plan.className,
    property: rule.propertyName,
    object,
    value,
    constraints: rule.constraints,
  };
  const elements = rule.each ? elementsOf(value) : undefined;
  if (!elements) return asVerdict(constraint.instance.validate(value, args));
  const answers = elements.map((element) => constraint.instance.validate(element, args));
  return answers.some(isPromise) ? answers : answers.every(Boolean);
}

function elementsOf(value: unknown): unknown[] | undefined {
  if (isArray(value)) return value;
  return isKeyed(value) ? [...value.values()] : undefined;
}

const isKeyed = (value: unknown): value is Set<unknown> | Map<unknown, unknown> =>
  value instanceof Set || value instanceof Map;
