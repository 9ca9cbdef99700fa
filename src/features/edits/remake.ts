import { FieldInflater } from '../../engine/inflate-field.js';
import { Pending } from '../../engine/pending.js';
import { FAIL, Run } from '../../engine/run.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { BoundField } from '../../metadata/bound-field.js';
import { quote } from '../../support/excerpt.js';
import { hint } from '../../support/hints.js';
import { type Dict, get, put } from '../../support/objects.js';
import { haveEqualContents } from './alike.js';
import { copyContents, fillCopy, shallowCopying } from './copy-instance.js';
import { Trial } from './trial.js';

/** The context of the call that an edit is part of. */
export interface Editing {
  readonly run: Run;
  readonly depth: number;
  /** The JSON that asks for the changes, for the paths of issues. */
  readonly input: Dict;
  /** Registers a callback that undoes a step if the call fails later. */
  readonly onUndo: (undo: () => void) => void;
}

/** The context of an edit whose changes go through the constructor. */
export interface Remaking extends Editing {
  readonly boundClass: BoundClass;
  readonly original: Dict;
  readonly trial: Trial;
  /** The new value of each changed field, or undefined where it is removed. */
  readonly changes: Map<BoundField, unknown>;
}

/**
 * Constructs an instance from the old values and the changes, and copies the old one's other state
 * to it.
 */
export function reconstructWithChanges(remaking: Remaking): Dict | typeof FAIL {
  const { run, depth, boundClass, original, trial } = remaking;
  const values = changedValues(remaking);
  if (values === FAIL) return FAIL;
  if (run.attempt(depth, 'constraint', () => trial.make(values)) === FAIL) return FAIL;
  if (!resolveRemovedFields(remaking, values) || !carryOverOwnState(remaking)) return FAIL;
  const copying = shallowCopying(run, boundClass.mode);
  const contents = copyContents(copying, boundClass, original, depth);
  for (const field of fieldsFromConstructor(remaking))
    put(contents, field.key, constructedContentOf(trial, field));
  const keeps = (key: string) => trial.affects(key);
  return fillCopy(
    copying,
    { boundClass, self: original, copy: trial.made, contents, keeps },
    depth,
  );
}

/**
 * Carries over the state that the original has gained in properties that are not fields, and that
 * the changes affect. Reports an issue and returns false if some would be lost.
 */
function carryOverOwnState({ boundClass, original, trial, run, depth }: Remaking): boolean {
  const isLost = (key: string) =>
    !boundClass.plan.byKey.has(key) && trial.affects(key) && !trial.carryOver([key]);
  const lost = Object.keys(original).find(isLost);
  if (lost === undefined) return true;
  const remedy = hint("use one of the class's methods");
  const message = `the constructor would set ${quote(lost)} anew, and so lose what it has gained; ${remedy.text}`;
  run.fail(depth, 'readonly', message, {}, remedy);
  return false;
}

/**
 * Returns the changes by property name, with a default in place of each removed value that has one.
 */
function changedValues({ changes, original, input, run, depth }: Remaking): Dict | typeof FAIL {
  const values: Dict = {};
  for (const [field, value] of changes) {
    put(values, field.key, value);
    if (value !== undefined || field.optional || !field.defaultFor) continue;
    const inflater = new FieldInflater(field, 'draft');
    if (!inflater.fillWith(values, () => field.defaultFor!(original), run, depth, input))
      return FAIL;
    changes.set(field, get(values, field.key));
  }
  return values;
}

/**
 * Gives each removed field that is not optional, and has no default or builder, its initializer's
 * value. Reports one that needs a value and gets none, and then returns false.
 */
function resolveRemovedFields(
  { changes, trial, input, run, depth }: Remaking,
  values: Dict,
): boolean {
  const mark = run.issues.length;
  for (const field of changes.keys()) {
    if (get(values, field.key) !== undefined || field.optional || field.builds) continue;
    const initial = trial.taken.has(field.key) ? undefined : field.access.given(trial.made);
    if (initial === undefined && !field.mayLack) field.reportMissing(input, run, depth);
    else if (field.plan.options.args && !field.access.takesOver) changes.set(field, initial);
    else if (field.plan.options.args) changes.set(field, new Pending(initial));
  }
  return run.issues.length === mark;
}

/**
 * Returns the fields whose values are to come from the trial instance: changed ones that the
 * constructor took, and others that it derives from the changes.
 */
export function fieldsFromConstructor({ boundClass, trial, changes }: Remaking): BoundField[] {
  return boundClass.fields.filter((field) => {
    if (field.computed || field.declared.lazy) return false;
    const isTaken = trial.taken.has(field.key);
    if (changes.has(field)) return isTaken;
    // A field that JSON may set is set after the constructor, and so keeps its value.
    return (isTaken || !field.isInput) && trial.affects(field.key);
  });
}

/**
 * Returns what the constructor left in a field. In a managed field, a value other than the one that
 * it was given becomes a `Pending`, since it has yet to be inflated.
 */
function constructedContentOf(
  { made, values }: Trial,
  { access, key, isArgument }: BoundField,
): unknown {
  const own = access.given(made);
  const given = get(values, key);
  if (own === undefined) return isArgument ? own : given;
  return access.takesOver && !haveEqualContents(own, given) ? new Pending(own) : own;
}
