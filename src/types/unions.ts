import { type Converter, formsOfAll, type Scope } from '../engine/converter.js';
import { Form, formOf } from '../engine/form.js';
import { FAIL, type Outcome } from '../engine/run.js';
import { deferred, type Direction, type Step } from '../engine/step.js';
import { formatIssue, type Issue } from '../support/errors.js';
import { clip } from '../support/excerpt.js';
import { hint, withoutHint } from '../support/hints.js';
import { classOf, isObject } from '../support/objects.js';
import { ADD_COERCE } from './scalars.js';
import { unshadowed } from './shadowing.js';
import { UnionMemo } from './union-memo.js';

function firstThatFits(union: Converter, direction: Direction, outer: Scope): Step {
  const parts = union.parts!;
  const forms = parts.map((part) => part.forms(outer.mode));
  // Members that take the same form may each come to the same value, so their work is remembered.
  const overlaps = outer.coerce || forms.some((form, i) => forms.slice(0, i).some((f) => f & form));
  const scope = { ...outer, mode: overlaps ? outer.mode.during({ trial: true }) : outer.mode };
  const members = parts.map((part, index) => ({
    part,
    forms: forms[index]!,
    strict: part[direction]({ ...scope, coerce: false }),
    loose: deferred(() => part.inflater(scope)),
  }));

  /** The member of a finished value. Its very class goes before any that it extends. */
  const memberFor = (value: unknown) =>
    (isObject(value) &&
      members.find(({ part }) => part.target === classOf(value) && part.is(value))) ||
    members.find(({ part }) => part.is(value));

  const choose: Step = (value, run, depth, parent) => {
    const form = formOf(value);
    const finished = (direction === 'deflater' || form === Form.any) && memberFor(value);
    if (finished) return finished.strict(value, run, depth, parent);

    const fitting = members.filter((member) => member.forms & form || member.part.is(value));
    const inOrder = (some: typeof members) =>
      some.length > 1 ? unshadowed(some, value, { direction, mode: scope.mode }) : some;
    const candidates = inOrder(fitting);
    const steps = candidates.map((member) => member.strict);
    if (scope.coerce && direction === 'inflater')
      steps.push(...inOrder(members).map(({ loose }) => loose));
    const failures: Outcome[] = [];
    for (const step of steps) {
      const outcome = run.trial(() => step(value, run, depth, parent));
      if (outcome.issues.length === 0 || run.isTooDeep) return run.accept(outcome);
      failures.push(outcome);
    }
    if (candidates.length === 1) return run.accept({ ...failures[0]!, result: FAIL });

    const reasonsBy = (show: (issue: Issue) => Issue) =>
      failures
        .slice(0, candidates.length)
        .flatMap(({ issues: [issue] }, index) => {
          const { expected } = candidates[index]!.part;
          const isWithin = issue!.path.length > depth;
          return isWithin ? `as ${expected}, ${clip(formatIssue(show(issue!)), 100)}` : [];
        })
        .join('; ');
    const reasons = reasonsBy((issue) => issue);
    const coercible =
      direction === 'inflater' && parts.some((part) => part.coerce?.(value) !== undefined);
    const remark = coercible ? ADD_COERCE : reasons && hint(reasons, reasonsBy(withoutHint));
    return run.mismatch(depth, union.expected, value, remark);
  };

  return (value, run, depth, parent) => {
    const work = () => choose(value, run, depth, parent);
    if (run.memo) return run.once([union, direction, scope.coerce, value], depth, work);
    if (overlaps) run.memo = new UnionMemo(run, depth);
    const result = work();
    run.memo = undefined;
    return result;
  };
}

export function unionOf(parts: Converter[]): Converter {
  // A member that converts may claim a value first, so only those before it can be tested inline.
  const converting = parts.findIndex((part) => !part.inline || part.parts);
  const leading = converting < 0 ? parts : parts.slice(0, converting);
  const union: Converter = {
    kind: 'union',
    choice: true,
    expected: clip([...new Set(parts.map((part) => part.expected))].join(' or '), 400),
    parts,
    inline: leading.map((part) => part.inline).join(' || ') || undefined,
    is: (value) => parts.some((part) => part.is(value)),
    forms: (mode) => formsOfAll(parts, mode),
    inflater: (scope) => firstThatFits(union, 'inflater', scope),
    deflater: (scope) => firstThatFits(union, 'deflater', scope),

    inner: (json, mode) => parts.find((part) => part.forms(mode) & formOf(json)),
  };
  return union;
}
