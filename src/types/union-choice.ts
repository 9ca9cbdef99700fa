import { type Converter, type Reader, type Scope, trialScope } from '../engine/converter.js';
import { Form, formOf } from '../engine/form.js';
import type { Branch, ChoiceParts } from '../engine/parts.js';
import { FAIL, type Outcome, type Run } from '../engine/run.js';
import { services } from '../engine/services.js';
import { deferred, type Direction, type Step } from '../engine/step.js';
import { formatIssue, type Issue } from '../support/errors.js';
import { clip } from '../support/excerpt.js';
import { hint, withoutHint } from '../support/hints.js';
import { classOf, type Dict, isObject } from '../support/objects.js';
import { ADD_COERCE } from './scalars.js';
import { type Comparing, hidesFault, unshadowed } from './shadowing.js';
import { faultsOf } from './tolerance.js';
import { formsTakenBy, keyTestsOf, passes, reportRuledOut } from './union-keys.js';
import { UnionMemo } from './union-memo.js';

/** A member of a union. Its `step` uses no standard coercion. */
interface Choice extends Branch {
  part: Converter;
  /** The forms of its JSON. */
  jsonForms: number;
  /** With standard coercions. */
  loose: Step;
}

/** One value on its way through a union. */
interface Attempt {
  value: unknown;
  run: Run;
  depth: number;
  parent: object | undefined;
  /** Of the members that were tried with no standard coercion. */
  failures: Map<Choice, Outcome>;
}

/** The member that has taken a value, and whether it needed standard coercions for that. */
interface Taken {
  member: Choice;
  way: 'step' | 'loose';
  outcome: Outcome;
}

/** The member that the union's inflater would hand `json` to, if any takes it. */
export function memberThatReads(
  union: Converter,
  json: unknown,
  scope: Scope,
  run: Run,
  depth: number,
): Reader | undefined {
  const chooser = new Chooser(union, 'inflater', trialScope(scope));
  const taken = chooser.find({ value: json, run, depth, parent: undefined, failures: new Map() });
  return taken && { type: taken.member.part, scope: { ...scope, coerce: taken.way === 'loose' } };
}

/** The step that hands a value to the first member that takes it. */
export function firstThatFits(union: Converter, direction: Direction, scope: Scope): Step {
  const chooser = new Chooser(union, direction, scope);
  const general: Step = (value, run, depth, parent) => {
    const choose = () => chooser.choose(value, run, depth, parent);
    return run.memo ? run.once([union, direction, scope.coerce, value], depth, choose) : choose();
  };
  if (chooser.coerces) return general;
  const branches = chooser.members;
  const settle: ChoiceParts['settle'] = (index, outcome, value, run, depth, parent) => {
    if (run.isTooDeep || formOf(value) === Form.any) return run.accept(outcome);
    const failures = new Map([[branches[index]!, outcome]]);
    return chooser.refuse({ value, run, depth, parent, failures });
  };
  return services.fastPaths?.choice({ union, branches, general, settle }, scope.mode) ?? general;
}

class Chooser {
  readonly members: Choice[];
  readonly coerces: boolean;
  private readonly how: Comparing;

  constructor(
    private readonly union: Converter,
    direction: Direction,
    outer: Scope,
  ) {
    const parts = union.parts!;
    const forms = parts.map((part) => part.forms(outer.mode));
    // Members that take the same form may each come to the same value, so their work is remembered.
    const overlaps =
      outer.coerce || forms.some((form, i) => forms.slice(0, i).some((f) => f & form));
    const mode = overlaps ? outer.mode.during({ trial: true }) : outer.mode;
    const scope = { ...outer, mode };
    const forObjects = parts.filter((_, index) => forms[index]! & Form.object);
    const hasKeyTests = direction === 'inflater' && forObjects.length > 1;

    this.how = { direction, mode };
    this.coerces = direction === 'inflater' && !!scope.coerce;
    this.members = parts.map((part, index) => ({
      part,
      step: part[direction]({ ...scope, coerce: false }),
      loose: deferred(() => part.inflater(scope)),
      jsonForms: forms[index]!,
      forms: formsTakenBy(part, outer.mode),
      tests: hasKeyTests ? keyTestsOf(part, forObjects, mode) : [],
      target: direction === 'deflater' && !part.partial ? part.target : undefined,
    }));
  }

  choose(value: unknown, run: Run, depth: number, parent: object | undefined): unknown {
    const finished = this.needsOwnMember(formOf(value)) && this.memberFor(value);
    if (finished) return finished.step(value, run, depth, parent);

    const attempt: Attempt = { value, run, depth, parent, failures: new Map() };
    const taken = this.find(attempt);
    return taken ? run.accept(taken.outcome) : this.refuse(attempt);
  }

  /** The first member that takes the value. It reports nothing. */
  find(attempt: Attempt): Taken | undefined {
    const { value, run, depth } = attempt;
    const possible = this.inOrder(this.possibleFor(value), value);
    const { memo } = run;
    if (possible.length > 1 || this.coerces) run.memo ??= new UnionMemo(run, depth);
    const taken =
      this.tryEach(possible, 'step', attempt) ?? this.tryCoercing(attempt) ?? this.closest(attempt);
    run.memo = memo;
    return taken;
  }

  /** No member takes the value. If it can have been meant for just one, that one's issues stand. */
  refuse(attempt: Attempt): typeof FAIL {
    const { value, run, depth, failures } = attempt;
    const fitting = this.inOrder(this.fittingFor(value), value);
    const isMeant = (member: Choice) =>
      fitting.length === 1 ||
      fitting.some(
        (other) =>
          this.isListedBefore(other, member) &&
          this.hidesFault(other, member, failures.get(member), attempt),
      );
    const meant = fitting.find(isMeant);
    if (meant) return run.accept({ ...failures.get(meant)!, result: FAIL }) as typeof FAIL;

    const firstIssues = fitting.map((member) => this.failureOf(member, attempt).issues[0]);
    const reasonsBy = (show: (issue: Issue) => Issue) =>
      firstIssues
        .flatMap((issue, index) => {
          if (!issue || issue.path.length <= depth) return [];
          return `as ${fitting[index]!.part.expected}, ${clip(formatIssue(show(issue)), 100)}`;
        })
        .join('; ');
    const reasons = reasonsBy((issue) => issue);
    const isCoercible =
      this.how.direction === 'inflater' &&
      this.members.some(({ part }) => part.coerce?.(value) !== undefined);
    const remark = isCoercible ? ADD_COERCE : reasons && hint(reasons, reasonsBy(withoutHint));
    return run.mismatch(depth, this.union, value, remark);
  }

  /** Could a value of this form be a finished one, and does the form leave its member open? */
  private needsOwnMember(form: number): boolean {
    if (form === Form.any) return true;
    const isOut = this.how.direction === 'deflater';
    return isOut && this.members.filter(({ forms }) => forms & form).length > 1;
  }

  /** The member of a finished value. Its very class goes before any that it extends. */
  private memberFor(value: unknown): Choice | undefined {
    const isOfItsClass = ({ part }: Choice) =>
      part.target === classOf(value as object) && part.is(value);
    const exact = isObject(value) ? this.members.find(isOfItsClass) : undefined;
    return exact ?? this.members.find(({ part }) => part.is(value));
  }

  private fittingFor(value: unknown): Choice[] {
    const form = formOf(value);
    return this.members.filter(({ jsonForms, part }) => jsonForms & form || part.is(value));
  }

  /** The members that neither the value's form nor its keys rule out. */
  private possibleFor(value: unknown): Choice[] {
    const fitting = this.fittingFor(value);
    if (formOf(value) !== Form.object) return fitting;
    return fitting.filter(({ tests }) => tests.every((test) => passes(test, value as Dict)));
  }

  private inOrder(members: Choice[], value: unknown): Choice[] {
    return members.length > 1 ? unshadowed(members, value, this.how) : members;
  }

  private tryCoercing(attempt: Attempt): Taken | undefined {
    if (!this.coerces) return undefined;
    const members = this.inOrder(this.members, attempt.value);
    return this.tryEach(members, 'loose', { ...attempt, failures: new Map() });
  }

  /** In a reply: the member that comes closest, of those that take the value with faults that are excused. */
  private closest({ failures, value }: Attempt): Taken | undefined {
    const member = services.closestMember?.(failures, value, this.how.mode);
    return member && { member, way: 'step', outcome: failures.get(member)! };
  }

  /** Gives the first member that takes the value, and notes the outcomes of the others. */
  private tryEach(members: Choice[], way: Taken['way'], attempt: Attempt): Taken | undefined {
    const { value, run, depth, parent, failures } = attempt;
    // A smaller class that is listed after a larger one is its fallback, once coercions have had their turn.
    const mayCoerceYet = this.coerces && way === 'step';
    for (const member of members) {
      const isBarred = ([failed, outcome]: [Choice, Outcome]) =>
        (mayCoerceYet || this.isListedBefore(member, failed)) &&
        this.hidesFault(member, failed, outcome, attempt);
      if (failures.size > 0 && [...failures].some(isBarred)) continue;
      const outcome = run.trial(() => member[way](value, run, depth, parent));
      if (faultsOf(outcome).length === 0 || run.isTooDeep) return { member, way, outcome };
      failures.set(member, outcome);
    }
    return undefined;
  }

  private isListedBefore(member: Choice, other: Choice): boolean {
    return this.members.indexOf(member) < this.members.indexOf(other);
  }

  private hidesFault(
    member: Choice,
    failed: Choice,
    outcome: Outcome | undefined,
    attempt: Attempt,
  ) {
    const faults =
      outcome &&
      faultsOf(outcome).map(({ code, path }) => ({ code, path: path.slice(attempt.depth) }));
    return !!faults && hidesFault(member.part, failed.part, faults, attempt.value, this.how);
  }

  private failureOf(member: Choice, { value, run, depth, failures }: Attempt): Outcome {
    const report = () => reportRuledOut(member.part, value as Dict, this.how.mode, run, depth);
    return failures.get(member) ?? run.trial(report);
  }
}
