import { Pending } from '../../engine/pending.js';
import { type AfterStep, locate, type Receiver } from '../../engine/program.js';
import type { Run } from '../../engine/run.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundField } from '../../metadata/bound-field.js';
import type { Issue } from '../../support/errors.js';
import { getAt, type KeyPath } from '../../support/key-paths.js';
import { type Dict, get, isBuiltInKey, isObject } from '../../support/objects.js';
import { compileRules, type WalkedRules } from './compile-rules.js';
import { checkOrDefer, ruleTiming, takeDeferredChecks } from './deferred.js';
import { applyCustomMessages } from './own-messages.js';
import { boundRules } from './rules.js';
import { ruleSubjects, SentKeys } from './sent-keys.js';

/**
 * Makes the step that runs the rules of an object's fields, or returns undefined if none has rules.
 * The step always returns true, since an object that breaks a rule is still usable by later checks.
 */
export function makeRuleCheck(fields: readonly BoundField[], receiver: Receiver, compiles = false) {
  const ruled = fields.filter((field) => boundRules.get(field));
  const checks = ruled.map((field) => makeFieldRuleCheck(field, receiver));
  if (checks.length === 0) return undefined;
  const { plan, mode } = fields[0]!;
  const sent = SentKeys.of(bindClass(plan.target, mode));
  const conditional = fields.filter((field) => boundRules.get(field)?.isConditional);
  // A condition may read a nested object too, and a lazy field's condition runs on its first read.
  const looksWithin = conditional.length > 0 && fields.some(({ type }) => !type.primitive);
  const isAskedLater = conditional.some(({ defer }) => defer);
  // A coercion's `From` is validated at once, since it is discarded before deferred checks run.
  const decidesFit = mode.options.dryRun;

  /** Runs these checks, with a view that adds the input's extra keys where rules may need them. */
  function runChecks(some: typeof checks, ...args: Parameters<AfterStep>): void {
    const [self, input] = args;
    const needsView =
      sent.hasExtraKeys(input) || (looksWithin && Object.values(input).some(isObject));
    if (needsView) ruleSubjects.set(self, sent.makeView(self, input));
    for (const check of some) check(...args);
    if (needsView && !isAskedLater) ruleSubjects.delete(self);
  }

  /** Gives the type issues of each field the custom messages of its rules. */
  function rewordFailures(self: Dict, input: Dict, run: Run, depth: number, mark: number): void {
    for (const field of ruled) {
      const keys = locate(field, input);
      applyCustomMessages(field, self, getAt(input, keys), run, run.enter(depth, keys), mark);
    }
  }

  const general: AfterStep = (self, input, run, depth, mark) => {
    if (run.issues.length > mark) rewordFailures(self, input, run, depth, mark);
    if (decidesFit || !ruleTiming.get(run)) runChecks(checks, self, input, run, depth, mark);
    else checkOrDefer(run, depth, () => runChecks(checks, self, input, run, depth, mark));
    return true;
  };
  const checkOne: WalkedRules['checkOne'] = (index, ...args) =>
    runChecks([checks[index]!], ...args);
  const hasSetters = fields.some(({ access }) => access.runsCode);
  return (
    (compiles && compileRules({ fields: ruled, hasSetters, checkOne, sent, general })) || general
  );
}

/**
 * Makes the function that runs one field's rules. It skips a value that failed its type, a lazy
 * value that is unread, and an absent value that the field need not have yet.
 */
function makeFieldRuleCheck(field: BoundField, receiver: Receiver) {
  const { check, judgesUnread, isConditional } = boundRules.get(field)!;
  const read = makeFieldPeeker(field);
  const mayBeUnset = (!field.reads && !judgesUnread) || receiver === 'partial' || field.defaultFor;

  /**
   * True if the field already has an issue other than a constraint, so that its rules must not run.
   * For a field that is not read, any such issue in the object counts.
   */
  function hasFailed(keys: KeyPath, run: Run, depth: number, mark: number): boolean {
    const isAtField = ({ path }: Issue) => keys.every((key, index) => key === path[depth + index]);
    return run.issues
      .slice(mark)
      .some((issue) => issue.code !== 'constraint' && (!field.reads || isAtField(issue)));
  }

  return (self: Dict, input: Dict, run: Run, depth: number, mark: number): void => {
    const keys = locate(field, input);
    const inner = run.enter(depth, keys);
    if (run.issues.length > mark && hasFailed(keys, run, depth, mark)) {
      // Discard its deferred checks, or they would be mistaken for those of a union's next member.
      if (isConditional) takeDeferredChecks(run, inner);
      return;
    }
    try {
      const value = read(self);
      if (value instanceof Pending || (value === undefined && mayBeUnset)) return;
      check(self, value, run, inner, mark);
    } catch (cause) {
      run.caught(inner, 'coercion', cause);
    }
    run.blame(field, depth);
  };
}

/**
 * Makes a function that reads a field of an instance or a plain object, without resolving it if
 * lazy.
 */
function makeFieldPeeker({ key, access, plan }: BoundField): (self: Dict) => unknown {
  if (!access.takesOver) return isBuiltInKey(key) ? (self) => get(self, key) : (self) => self[key];
  return (self) => (self instanceof plan.target ? access.peek(self) : get(self, key));
}
