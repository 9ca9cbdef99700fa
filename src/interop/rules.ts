import {
  getMetadataStorage,
  type ValidationArguments,
  type ValidatorConstraintInterface,
} from 'class-validator';
import { refuseAsync } from '../mapper/root.js';
import type { Rules } from '../metadata/store.js';
import type { Issue } from '../support/errors.js';
import { clip } from '../support/excerpt.js';
import { isArray, isMap, isObject, isPromise, isSet } from '../support/objects.js';
import type { Run } from '../types/run.js';
import { annotate } from './rule-keywords.js';
import { isOptionalRule, type Rule } from './validator-metadata.js';

// Each rule's own validator is called directly, in the order and with the arguments that
// validateSync uses. That is far quicker, and lets a lazy field be checked alone.

/** One validator of one rule. */
interface Test {
  rule: Rule;
  /** A later failure under the same name replaces an earlier one's message. */
  name: string;
  async: boolean;
  validator(): ValidatorConstraintInterface;
}

export interface RuledField {
  owner: string;
  key: string;
  secret: boolean;
  /** Values that embody's own options allow, and that only `@IsDefined` may still refuse. */
  exempt: unknown[];
  /** Runs if every rule passed. */
  lastly?(value: unknown, run: Run, depth: number): void;
}

function testsOf(rule: Rule): Test[] {
  return getMetadataStorage()
    .getTargetValidatorConstraints(rule.constraintCls)
    .map((constraint) => {
      // The user's own classes come from a container that may be swapped, so they are never kept.
      const isWrapper = constraint.target.name === 'CustomConstraint';
      let kept: ValidatorConstraintInterface | undefined;
      return {
        rule,
        name: constraint.name || rule.type,
        async: !!constraint.async,
        validator: () => (isWrapper ? (kept ??= constraint.instance) : constraint.instance),
      };
    });
}

const elementsOf = (value: unknown): unknown[] | undefined =>
  isArray(value)
    ? value
    : isObject(value) && (isSet(value) || isMap(value))
      ? [...value.values()]
      : undefined;

function messageOf(
  rule: Rule,
  args: ValidationArguments,
  secret: boolean,
  validator?: ValidatorConstraintInterface,
): string {
  const shown = secret ? { ...args, value: mask(args.value) } : args;
  const template = rule.message || validator?.defaultMessage?.(shown) || '';
  const message = typeof template === 'function' ? template(shown) : template;
  const filled = String(message).replace(
    /\$(value|property|target|constraint(\d+))/g,
    (token, name: string, place?: string) => {
      if (name === 'property') return args.property;
      if (name === 'target') return args.targetName;
      if (name === 'value')
        return /string|number|boolean/.test(typeof args.value)
          ? clip(String(shown.value), 100)
          : token;
      if (!isArray(args.constraints) || Number(place) > args.constraints.length) return token;
      const constraint = args.constraints[Number(place) - 1];
      return isArray(constraint)
        ? constraint.join(', ')
        : typeof constraint === 'symbol'
          ? String(constraint.description)
          : String(constraint);
    },
  );
  return clip(filled, 1000);
}

/** A secret as messages see it. Its length stays, since `@Length` words its message by that. */
const mask = (value: unknown) =>
  typeof value === 'string' ? '*'.repeat(value.length) : value == null ? value : '***';

function passes({ rule, validator }: Test, args: ValidationArguments): unknown {
  const elements = rule.each ? elementsOf(args.value) : undefined;
  if (!elements) return validator().validate(args.value, args);
  const verdicts = elements.map((element) => validator().validate(element, args));
  if (!verdicts.some(isPromise)) return verdicts.every(Boolean);
  return Promise.all(verdicts.map(async (verdict) => verdict)).then((settled) =>
    settled.every(Boolean),
  );
}

export function rulesOf(field: RuledField, rules: Rule[]): Rules {
  const ofType = (type: string) => rules.filter((rule) => rule.type === type);
  const conditions = ofType('conditionalValidation');
  const defined = ofType('isDefined').flatMap(testsOf);
  const tests = [...defined, ...ofType('customValidation').flatMap(testsOf)];
  const [nested] = ofType('nestedValidation');
  const argumentsOf = (rule: Rule, object: object, value: unknown): ValidationArguments => ({
    targetName: field.owner,
    property: field.key,
    object,
    value,
    constraints: rule.constraints,
  });

  /** `@ValidateNested` wants objects. Their own rules ran when they were inflated. */
  function checkNested(self: object, value: unknown, run: Run, depth: number): void {
    if (value === undefined || run.stops(undefined, depth)) return;
    const elements = depth < run.maxDepth ? elementsOf(value) : undefined;
    const keys = isMap(value) ? [...value.keys()] : undefined;
    elements?.forEach((element, index) => {
      run.path[depth] = (keys?.[index] ?? index) as string | number;
      checkNested(self, element, run, depth + 1);
    });
    if (!isObject(value))
      run.fail(
        depth,
        'constraint',
        messageOf(nested!, argumentsOf(nested!, self, value), field.secret),
      );
  }

  function wait(
    test: Test,
    verdict: Promise<unknown>,
    args: ValidationArguments,
    run: Run,
    depth: number,
  ): void {
    const issue = run.issue(depth, 'constraint', `${test.name} could not be checked`);
    const secret = field.secret || !!run.secret;
    const outcome = verdict.then((ok): Issue | undefined =>
      ok ? undefined : { ...issue, message: messageOf(test.rule, args, secret, test.validator()) },
    );
    // A call that ends early no longer waits for this.
    outcome.catch(() => {});
    if (!run.awaits) refuseAsync(`${field.owner}.${field.key}`);
    run.notes.push(outcome);
  }

  function judge(self: object, value: unknown, run: Run, depth: number, mark: number): void {
    let applies = true;
    for (const { constraints } of conditions) {
      if (!(constraints[0] as (object: object, value: unknown) => unknown)(self, value))
        applies = false;
    }
    if (!applies) {
      // validateSync would not have looked inside the value either.
      const isWithin = ({ path }: Issue) =>
        path.length > depth && run.path.slice(0, depth).every((key, i) => key === path[i]);
      if (run.issues.length > mark) {
        run.issues.push(
          ...run.issues
            .splice(mark)
            .filter((issue) => issue.code !== 'constraint' || !isWithin(issue)),
        );
      }
      return;
    }
    const before = run.issues.length;
    const exempt = value == null && field.exempt.includes(value);
    let failures: Map<string, string> | undefined;
    for (const test of exempt ? defined : tests) {
      const { rule } = test;
      if (rule.validateIf && !rule.validateIf(self, value)) continue;
      if (test.async && !run.awaits) refuseAsync(`${field.owner}.${field.key}`);
      const args = argumentsOf(rule, self, value);
      const verdict = passes(test, args);
      if (verdict === true) continue;
      if (isPromise(verdict)) wait(test, verdict, args, run, depth);
      else if (!verdict) {
        (failures ??= new Map()).set(
          test.name,
          messageOf(rule, args, field.secret || !!run.secret, test.validator()),
        );
      }
    }
    for (const message of failures?.values() ?? []) run.fail(depth, 'constraint', message);
    if (nested && !exempt) checkNested(self, value, run, depth);
    if (run.issues.length === before) field.lastly?.(value, run, depth);
  }

  const certain = conditions.every(isOptionalRule);
  const tolerant = ['isEmpty', 'notEquals', 'isNotIn'];
  return {
    async: tests.some((test) => test.async),
    check(self, value, run, depth, mark) {
      const { secret } = run;
      if (field.secret) run.secret = true;
      try {
        judge(self, value, run, depth, mark);
      } catch (cause) {
        run.caught(depth, 'constraint', cause);
      }
      if (field.secret) run.secret = secret;
    },
    annotate: (schema, target) => (certain ? annotate(schema, rules, target) : schema),
    required: () =>
      conditions.length === 0 &&
      (field.exempt.includes(undefined) ? defined : tests).some(
        ({ rule, name }) => !rule.validateIf && !tolerant.includes(name),
      ),
  };
}
