import type { ValidationArguments, ValidatorConstraintInterface } from 'class-validator';
import { type AsyncTask, isAwaited } from '../../calls/awaiting.js';
import type { Run } from '../../engine/run.js';
import { takeChecks } from '../../features/rules/put-off.js';
import { asyncRuleMessage, type Rules } from '../../features/rules/rules.js';
import { ruleSubjects } from '../../features/rules/sent-keys.js';
import { DefinitionError, type Issue } from '../../support/errors.js';
import {
  define,
  type Dict,
  isArray,
  isMap,
  isObject,
  isPromise,
  isSet,
} from '../../support/objects.js';
import { annotate } from './rule-keywords.js';
import { ruleMessage } from './rule-messages.js';
import { validatorStorage } from './storage.js';
import { isOptionalRule, type Rule } from './validator-metadata.js';

// Each rule's own validator is called directly, in the order and with the arguments that
// validateSync uses. That is far quicker, and lets a lazy field be checked alone.

type Validate = (value: unknown, args: ValidationArguments) => unknown;

/** One validator of one rule. */
interface Test {
  rule: Rule;
  /** A later failure under the same name replaces an earlier one's message. */
  name: string;
  async: boolean;
  validator(): ValidatorConstraintInterface;
  validate: Validate;
}

export interface RuledField {
  owner: string;
  key: string;
  secret: boolean;
  /** Values that embody's own options allow, and that only `@IsDefined` may still refuse. */
  exempt: unknown[];
  judgesUnread: boolean;
  /** Embody's own decorators require a value, whenever the rules apply. */
  requiresValue?: boolean;
  /** Runs if every rule passed. */
  lastly?(value: unknown, run: Run, depth: number): void;
}

/** Is it the class that `registerDecorator` makes around a plain validator? A user's may have its name. */
function isForwarder({ name, prototype }: { name: string; prototype: unknown }): boolean {
  const source = String((prototype as Dict).validate);
  const forwards = /^[\w ]*\((\w+), ?(\w+)\) ?\{\s*return \w+\.validate\(\1, ?\2\);?\s*\}$/;
  return name === 'CustomConstraint' && forwards.test(source);
}

function testsOf(rule: Rule): Test[] {
  return validatorStorage()!
    .getTargetValidatorConstraints(rule.constraintCls)
    .map((constraint) => {
      const validator = () => constraint.instance;
      // The user's own classes come from a container that may be swapped, so they are never kept.
      const kept =
        isForwarder(constraint.target) &&
        new (constraint.target as new () => ValidatorConstraintInterface)();
      const validate: Validate = kept
        ? kept.validate.bind(kept)
        : (value, args) => validator().validate(value, args);
      return {
        rule,
        name: constraint.name || rule.type,
        async: !!constraint.async,
        validator: kept ? () => kept : validator,
        validate: rule.each ? forEach(validate) : validate,
      };
    });
}

const forEach =
  (validate: Validate): Validate =>
  (value, args) => {
    const verdicts = elementsOf(value)?.map((element) => validate(element, args));
    if (!verdicts) return validate(value, args);
    if (!verdicts.some(isPromise)) return verdicts.every(Boolean);
    return Promise.all(verdicts).then((settled) => settled.every(Boolean));
  };

const elementsOf = (value: unknown): unknown[] | undefined =>
  isArray(value)
    ? value
    : isObject(value) && (isSet(value) || isMap(value))
      ? [...value.values()]
      : undefined;

/** Not enumerable, so that an issue compares and serializes as one with no rule does. */
function named(issue: Issue, rule: string): Issue {
  define(issue, 'rule', rule);
  return issue;
}

const fail = (run: Run, depth: number, rule: string, message: string) =>
  run.issues.push(named(run.issue(depth, 'constraint', message), rule));

export function rulesOf(field: RuledField, rules: Rule[]): Rules {
  const { owner, key, secret, exempt, lastly } = field;
  const ofType = (type: string) => rules.filter((rule) => rule.type === type);
  const conditions = ofType('conditionalValidation');
  const defined = ofType('isDefined').flatMap(testsOf);
  const tests = [...defined, ...ofType('customValidation').flatMap(testsOf)];
  const [nested] = ofType('nestedValidation');
  const argumentsOf = (rule: Rule, object: object, value: unknown): ValidationArguments => ({
    targetName: owner,
    property: key,
    object,
    value,
    constraints: rule.constraints,
  });

  function refuseUnlessAwaited(run: Run): void {
    if (!isAwaited.get(run)) throw new DefinitionError(asyncRuleMessage(owner, key));
  }

  /** `@ValidateNested` wants objects. Their own rules ran when they were inflated. */
  function checkNested(self: object, value: unknown, run: Run, depth: number): void {
    if (value === undefined || run.shouldStop(undefined, depth)) return;
    const elements = depth < run.settings.maxDepth ? elementsOf(value) : undefined;
    const keys = isMap(value) ? [...value.keys()] : undefined;
    elements?.forEach((element, index) => {
      run.path[depth] = (keys?.[index] ?? index) as string | number;
      checkNested(self, element, run, depth + 1);
    });
    if (!isObject(value))
      fail(
        run,
        depth,
        nested!.type,
        ruleMessage(nested!, argumentsOf(nested!, self, value), !!run.secret),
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
    const hidden = !!run.secret;
    const outcome = verdict.then((ok): Issue | undefined =>
      ok
        ? undefined
        : named(
            { ...issue, message: ruleMessage(test.rule, args, hidden, test.validator()) },
            test.name,
          ),
    );
    // A call that ends early no longer waits for this.
    outcome.catch(() => {});
    refuseUnlessAwaited(run);
    const task: AsyncTask = { verdict: () => outcome, perform() {} };
    run.tasks.push(task);
  }

  /** Every condition runs, as under validateSync. */
  function applies(self: object, value: unknown): boolean {
    let all = true;
    for (const { constraints } of conditions) {
      if (!(constraints[0] as (object: object, value: unknown) => unknown)(self, value))
        all = false;
    }
    return all;
  }

  function judge(self: object, value: unknown, run: Run, depth: number): void {
    const isExempt = value == null && exempt.includes(value);
    const chosen = isExempt ? defined : tests;
    const before = run.issues.length;
    let failures: Map<string, string> | undefined;
    for (let index = 0; index < chosen.length; index++) {
      const test = chosen[index]!;
      const { rule } = test;
      if (rule.validateIf && !rule.validateIf(self, value)) continue;
      if (test.async) refuseUnlessAwaited(run);
      const args = argumentsOf(rule, self, value);
      const verdict = test.validate(value, args);
      if (verdict === true) continue;
      if (isPromise(verdict)) wait(test, verdict, args, run, depth);
      else if (!verdict) {
        (failures ??= new Map()).set(
          test.name,
          ruleMessage(rule, args, !!run.secret, test.validator()),
        );
      }
    }
    if (failures) for (const [name, message] of failures) fail(run, depth, name, message);
    if (nested && !isExempt) checkNested(self, value, run, depth);
    if (lastly && run.issues.length === before) lastly(value, run, depth);
  }

  const certain = conditions.every(isOptionalRule);
  const tolerant = ['isEmpty', 'notEquals', 'isNotIn'];
  const hasRuleAgainstAbsent = () =>
    (exempt.includes(undefined) ? defined : tests).some(
      ({ rule, name }) => !rule.validateIf && !tolerant.includes(name),
    );
  return {
    async: tests.some((test) => test.async),
    empty: rules.length === 0,
    judgesUnread: field.judgesUnread,
    isConditional: !certain,
    check(self, value, run, depth) {
      const resumeChecks = certain ? undefined : takeChecks(run, depth);
      const subject = ruleSubjects.get(self) ?? self;
      const outer = run.secret;
      if (secret) run.secret = true;
      try {
        if (conditions.length === 0 || applies(subject, value)) {
          resumeChecks?.();
          judge(subject, value, run, depth);
        }
      } catch (cause) {
        run.caught(depth, 'constraint', cause);
        const issue = run.issues.at(-1)!;
        if (issue.cause === cause) named(issue, 'customValidation');
      }
      run.secret = outer;
    },
    annotate: (schema, target) => (certain ? annotate(schema, rules, target) : schema),
    required: () => conditions.length === 0 && (!!field.requiresValue || hasRuleAgainstAbsent()),
  };
}
