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
import { useOwnMessages } from './own-messages.js';
import { boundRules } from './rules.js';
import { ruleSubjects, SentKeys } from './sent-keys.js';

/** Runs the rules of the fields that have a value to judge. A broken rule leaves the object whole. */
export function ruleCheckOf(fields: readonly BoundField[], receiver: Receiver, compiles = false) {
  const ruled = fields.filter((field) => boundRules.get(field));
  const checks = ruled.map((field) => checkOf(field, receiver));
  if (checks.length === 0) return undefined;
  const { plan, mode } = fields[0]!;
  const sent = SentKeys.of(bindClass(plan.target, mode));
  const conditional = fields.filter((field) => boundRules.get(field)?.isConditional);
  // A condition may also look into a child, and a lazy field's is asked at its first read.
  const looksWithin = conditional.length > 0 && fields.some(({ type }) => !type.primitive);
  const isAskedLater = conditional.some(({ defer }) => defer);
  // A coercion's `From` is judged at once, since nothing is left of it to judge later.
  const decidesFit = mode.options.dryRun;

  function checkSome(some: typeof checks, ...args: Parameters<AfterStep>): void {
    const [self, input] = args;
    const needsView = sent.areIn(input) || (looksWithin && Object.values(input).some(isObject));
    if (needsView) ruleSubjects.set(self, sent.viewOf(self, input));
    for (const check of some) check(...args);
    if (needsView && !isAskedLater) ruleSubjects.delete(self);
  }

  function rewordFailures(self: Dict, input: Dict, run: Run, depth: number, mark: number): void {
    for (const field of ruled) {
      const keys = locate(field, input);
      useOwnMessages(field, self, getAt(input, keys), run, run.enter(depth, keys), mark);
    }
  }

  const general: AfterStep = (self, input, run, depth, mark) => {
    if (run.issues.length > mark) rewordFailures(self, input, run, depth, mark);
    if (decidesFit || !ruleTiming.get(run)) checkSome(checks, self, input, run, depth, mark);
    else checkOrDefer(run, depth, () => checkSome(checks, self, input, run, depth, mark));
    return true;
  };
  const checkOne: WalkedRules['checkOne'] = (index, ...args) =>
    checkSome([checks[index]!], ...args);
  const hasSetters = fields.some(({ access }) => access.runsCode);
  return (
    (compiles && compileRules({ fields: ruled, hasSetters, checkOne, sent, general })) || general
  );
}

function checkOf(field: BoundField, receiver: Receiver) {
  const { check, judgesUnread, isConditional } = boundRules.get(field)!;
  const read = readerOf(field);
  const mayBeUnset = (!field.reads && !judgesUnread) || receiver === 'partial' || field.defaultFor;

  /** A value that has failed its type is not put to its rules. */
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
      // Left waiting, they would be taken for those of a union's next member.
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

/** Reads a field of an instance or of a plain object, and forces nothing. */
function readerOf({ key, access, plan }: BoundField): (self: Dict) => unknown {
  if (!access.takesOver) return isBuiltInKey(key) ? (self) => get(self, key) : (self) => self[key];
  return (self) => (self instanceof plan.target ? access.peek(self) : get(self, key));
}
