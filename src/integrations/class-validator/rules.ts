import type { ValidationArguments } from 'class-validator';
import { isAwaited } from '../../calls/awaiting.js';
import type { Constants } from '../../engine/fast/generate.js';
import type { Run } from '../../engine/run.js';
import { takeDeferredChecks } from '../../features/rules/deferred.js';
import {
  asyncRuleMessage,
  type RuleCodeSite,
  type Rules,
  setIssueRule,
} from '../../features/rules/rules.js';
import { ruleSubjects } from '../../features/rules/sent-keys.js';
import { receptionOf } from '../../support/details.js';
import { entriesOf } from '../../support/entries.js';
import {
  blameIfNone,
  DefinitionError,
  type Issue,
  makeIssue,
  type Path,
} from '../../support/errors.js';
import { type Dict, isArray, isObject, isPromise } from '../../support/objects.js';
import { withOwnMessage } from '../../support/wording.js';
import type { FieldInfo } from '../../types/public.js';
import { answerCode } from './rule-code.js';
import { annotate } from './rule-keywords.js';
import { ruleMessage } from './rule-messages.js';
import {
  asAnswer,
  type FirstFailure,
  meetsConditions,
  planRules,
  type RulePlan,
  type RuleTest,
  runTest,
} from './rule-plan.js';
import { sureTestOf } from './sure-tests.js';
import { isOptionalRule, type Rule } from './validator-metadata.js';

// Each rule's own validator is called directly, in the order and with the arguments that
// validateSync uses. That is far quicker, and lets a lazy field be checked alone.

export interface RuledField {
  owner: string;
  key: string;
  /** The field as `describe` gives it, for an issue that comes when the run has gone on. */
  info?(): FieldInfo;
  secret: boolean;
  /** Values that embody's own options allow, and that only `@IsDefined` may still refuse. */
  exempt: unknown[];
  judgesUnread: boolean;
  /** Embody's own decorators require a value, whenever the rules apply. */
  requiresValue?: boolean;
  /** Runs if every rule passed. */
  checkAfterRules?(value: unknown, run: Run, depth: number): void;
}

/** The issue for a value that a rule has refused. */
function issueOf(rule: Rule, name: string, message: string, path: Path, value: unknown): Issue {
  const details = { reason: 'rule', ...receptionOf(value), ...ruleDetailsOf(rule) } as const;
  const issue = setIssueRule(makeIssue(path, 'constraint', message, details), name);
  return withOwnMessage(issue, rule.message ? message : undefined);
}

const ruleDetailsOf = ({ constraints = [], context }: Rule) => ({
  args: [...(constraints as unknown[])],
  ...(context !== undefined && { context: context as unknown }),
});

function reportThrown(cause: unknown, run: Run, depth: number): void {
  run.caught(depth, 'constraint', cause);
  const issue = run.issues.at(-1)!;
  if (issue.cause === cause) setIssueRule(issue, 'customValidation');
}

const isRecord = (value: unknown) => isObject(value) && !isArray(value) && value.size === undefined;

/** It surely passes `@ValidateNested`. A hole in an array would too. */
const holdsOnlyObjects = (value: unknown) =>
  isArray(value) ? value.every(isRecord) : isRecord(value);

/** A later failure under the same name replaces an earlier one's message. */
const ruleNameOf = ({ rule, constraint }: RuleTest) => constraint.name || rule.type;

export function rulesOf(field: RuledField, rules: Rule[]): Rules {
  const checker = new RuleChecker(field, planRules(rules));
  const { conditions, tests } = checker.plan;
  let isRequired: boolean | undefined;
  return {
    async: tests.some(({ constraint }) => constraint.async),
    empty: rules.length === 0,
    judgesUnread: field.judgesUnread,
    isConditional: checker.isConditional,
    check: (self, value, run, depth) => checker.check(self, value, run, depth),
    codeFor: (site) => checker.codeFor(site),
    sureTest: (code) => checker.sureTest(code),
    ownMessages: (self, value, secret) => checker.ownMessages(self, value, secret),
    annotate: (schema, scope) => (checker.isConditional ? schema : annotate(schema, rules, scope)),
    required: () =>
      conditions.length === 0 && (isRequired ??= !!field.requiresValue || checker.refusesAbsent()),
  };
}

/** Runs one field's rules, and reports each failure as an issue. */
class RuleChecker {
  /** Whether they apply depends on more than whether the value is absent. */
  readonly isConditional: boolean;

  constructor(
    private readonly field: RuledField,
    readonly plan: RulePlan,
  ) {
    this.isConditional = !plan.conditions.every(isOptionalRule);
  }

  check(self: Dict, value: unknown, run: Run, depth: number): void {
    const runDeferred = this.isConditional ? takeDeferredChecks(run, depth) : undefined;
    const subject = ruleSubjects.get(self) ?? self;
    const { secret } = run;
    run.secret ||= this.field.secret;
    try {
      if (meetsConditions(this.plan, subject, value)) {
        runDeferred?.();
        this.judge(subject, value, run, depth);
      }
    } catch (cause) {
      reportThrown(cause, run, depth);
    }
    run.secret = secret;
  }

  sureTest(code: Constants): string | undefined {
    const { tests, conditions, nested } = this.plan;
    if (conditions.length + nested.length > 0 || this.field.checkAfterRules) return undefined;
    const all = tests.map((test) => !test.rule.validateIf && sureTestOf(test, code));
    return all.every(Boolean) ? all.map((test) => `(${test})`).join(' && ') || 'true' : undefined;
  }

  /** Runs the tests while each plainly passes. `resume` takes over from the first that does not. */
  codeFor({ code, subject, depth, general }: RuleCodeSite): string | undefined {
    const { tests, conditions, nested } = this.plan;
    const { owner, key, secret, checkAfterRules } = this.field;
    const isRare = ({ rule, constraint }: RuleTest) => constraint.async || rule.validateIf;
    if (this.isConditional || tests.some(isRare)) return undefined;

    const checker = code.use(this);
    const resume = (failure: string) =>
      `${checker}.resume(${subject}, x, run, ${depth}, ${failure});`;
    const steps = tests.map((test, index) => {
      const answer = answerCode(test, { className: owner, key }, subject, code);
      return `if ((answer = ${answer}) !== true) ${resume(`{ index: ${index}, answer }`)}`;
    });
    const rest = resume(`{ index: ${tests.length}, answer }`);
    if (nested.length > 0) steps.push(`if (!${code.use(holdsOnlyObjects)}(x)) ${rest}`);
    if (checkAfterRules)
      steps.push(secret ? rest : `${code.use(checkAfterRules)}(x, run, ${depth});`);
    const isExempt =
      this.plan.definedCount === 0 &&
      !checkAfterRules &&
      `${code.use(this.field.exempt)}.includes(x)`;
    return `if (x == null) { if (!(${conditions.length > 0 || isExempt})) ${general} }
      else try { ${steps.join(' else ')} }
      catch (cause) { ${checker}.thrown(cause, run, ${depth}); }`;
  }

  resume(subject: object, value: unknown, run: Run, depth: number, failure: FirstFailure): void {
    const { secret } = run;
    run.secret ||= this.field.secret;
    try {
      this.judge(subject, value, run, depth, failure);
    } finally {
      run.secret = secret;
    }
  }

  thrown(cause: unknown, run: Run, depth: number): void {
    run.withSecrecy(this.field.secret, () => reportThrown(cause, run, depth));
  }

  ownMessages(self: Dict, value: unknown, secret: boolean) {
    const worded = this.plan.tests.filter(
      ({ rule, constraint }) => rule.message && !constraint.async,
    );
    return worded.flatMap((test) => {
      const args = this.argumentsOf(test.rule, self, value);
      if (!this.refuses(test, args)) return [];
      return {
        rule: ruleNameOf(test),
        details: ruleDetailsOf(test.rule),
        message: ruleMessage(test.rule, args, secret || this.field.secret),
      };
    });
  }

  /** The rules are asked, since one of the user's may well take an absent value. One that waits cannot be. */
  refusesAbsent(): boolean {
    const tests = this.plan.tests.slice(0, this.countFor(undefined));
    return tests.some((test) => {
      if (test.rule.validateIf || test.constraint.async) return false;
      return this.refuses(test, this.argumentsOf(test.rule, {}, undefined), true);
    });
  }

  /** A rule was not written for a value of the wrong type, so it may throw on one. */
  private refuses(test: RuleTest, args: ValidationArguments, ifThrown = false): boolean {
    const { object, value } = args as { object: object; value: unknown };
    try {
      if (
        !meetsConditions(this.plan, object, value) ||
        test.rule.validateIf?.(object, value) === false
      )
        return false;
      const answer = runTest(test, args);
      if (isPromise(answer)) answer.catch(() => {});
      return answer === false;
    } catch {
      return ifThrown;
    }
  }

  /** How many of the tests a value must pass. */
  countFor(value: unknown): number {
    return this.isExempt(value) ? this.plan.definedCount : this.plan.tests.length;
  }

  private isExempt(value: unknown): boolean {
    return value == null && this.field.exempt.includes(value);
  }

  private judge(self: object, value: unknown, run: Run, depth: number, from?: FirstFailure): void {
    const before = run.issues.length;
    this.runTests(self, value, run, depth, from);
    if (this.plan.nested.length > 0 && !this.isExempt(value))
      this.checkNested(self, value, run, depth);
    if (run.issues.length === before) this.field.checkAfterRules?.(value, run, depth);
  }

  private runTests(
    self: object,
    value: unknown,
    run: Run,
    depth: number,
    from?: FirstFailure,
  ): void {
    const count = this.countFor(value);
    let failures: Map<string, Issue> | undefined;
    for (let index = from?.index ?? 0; index < count; index++) {
      const test = this.plan.tests[index]!;
      const { rule, constraint } = test;
      if (rule.validateIf && !rule.validateIf(self, value)) continue;
      if (constraint.async) this.refuseUnlessAwaited(run);
      const args = this.argumentsOf(rule, self, value);
      const answer = index === from?.index ? asAnswer(from.answer) : runTest(test, args);
      if (answer === true) continue;
      if (answer) this.wait(test, answer, args, run, depth);
      else
        (failures ??= new Map()).set(
          ruleNameOf(test),
          issueOf(
            rule,
            ruleNameOf(test),
            ruleMessage(rule, args, run.secret, constraint.instance),
            run.pathTo(depth),
            value,
          ),
        );
    }
    if (failures) run.issues.push(...failures.values());
  }

  /** `@ValidateNested` wants objects. Their own rules ran when they were inflated. */
  private checkNested(self: object, value: unknown, run: Run, depth: number): void {
    if (value === undefined || run.shouldStop(undefined, depth)) return;
    const rule = this.plan.nested[0]!;
    if (!isObject(value)) {
      const message = ruleMessage(rule, this.argumentsOf(rule, self, value), run.secret);
      run.issues.push(issueOf(rule, rule.type, message, run.pathTo(depth), value));
    } else if (depth < run.settings.maxDepth) {
      for (const [key, element] of entriesOf(value) ?? []) {
        this.checkNested(self, element, run, run.enter(depth, [key]));
      }
    }
  }

  private wait(
    test: RuleTest,
    answer: Promise<unknown>,
    args: ValidationArguments,
    run: Run,
    depth: number,
  ): void {
    const { rule, constraint } = test;
    const { secret } = run;
    const path = run.pathTo(depth);
    const laterIssue = answer.then((passed) => {
      if (passed) return undefined;
      const issue = issueOf(
        rule,
        ruleNameOf(test),
        ruleMessage(rule, args, secret, constraint.instance),
        path,
        args.value,
      );
      blameIfNone(issue, this.field.info?.());
      return issue;
    });
    // A call that ends early no longer waits for this.
    laterIssue.catch(() => {});
    this.refuseUnlessAwaited(run);
    run.tasks.push({ laterIssue, perform() {} });
  }

  private refuseUnlessAwaited(run: Run): void {
    const { owner, key } = this.field;
    if (isAwaited.get(run)) return;
    const forPatch = 'A patch or an assignment cannot wait, so for those put the rule on a DTO';
    throw new DefinitionError(`${asyncRuleMessage(owner, key)}. ${forPatch}`);
  }

  private argumentsOf({ constraints }: Rule, object: object, value: unknown): ValidationArguments {
    return { targetName: this.field.owner, property: this.field.key, object, value, constraints };
  }
}
