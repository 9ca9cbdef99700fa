import { FieldInflater } from '../../engine/inflate-field.js';
import { Pending } from '../../engine/pending.js';
import { FAIL, Run } from '../../engine/run.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { BoundField } from '../../metadata/bound-field.js';
import { quote } from '../../support/excerpt.js';
import { hint } from '../../support/hints.js';
import { type Dict, get, put } from '../../support/objects.js';
import { areAlike } from './alike.js';
import { copyContents, fillCopy, shallowly } from './copy-instance.js';
import { Trial } from './trial.js';

/** What an edit needs of the call that it is part of. */
export interface Editing {
  readonly run: Run;
  readonly depth: number;
  /** The JSON that asks for the changes, for the paths of issues. */
  readonly input: Dict;
  /** Takes a function that undoes a step, for a call that may yet fail. */
  readonly onUndo: (undo: () => void) => void;
}

/** An instance whose changes go through its constructor. */
export interface Remaking extends Editing {
  readonly boundClass: BoundClass;
  readonly original: Dict;
  readonly trial: Trial;
  /** The new value of each changed field, or undefined where it is removed. */
  readonly changes: Map<BoundField, unknown>;
}

/** Makes a new instance from the merged values, and gives it all else that the old one has. */
export function remake(remaking: Remaking): Dict | typeof FAIL {
  const { run, depth, boundClass, original, trial } = remaking;
  const values = changedValues(remaking);
  if (values === FAIL) return FAIL;
  if (run.attempt(depth, 'constraint', () => trial.make(values)) === FAIL) return FAIL;
  if (!settleRemovals(remaking, values) || !keepOwnState(remaking)) return FAIL;
  const copying = shallowly(run, boundClass.mode);
  const contents = copyContents(copying, boundClass, original, depth);
  for (const field of fieldsFromConstructor(remaking))
    put(contents, field.key, contentIn(trial, field));
  const keeps = (key: string) => trial.affects(key);
  return fillCopy(
    copying,
    { boundClass, self: original, copy: trial.made, contents, keeps },
    depth,
  );
}

/** Keeps what the old instance has gained in the properties that the constructor makes anew. False if it cannot. */
function keepOwnState({ boundClass, original, trial, run, depth }: Remaking): boolean {
  const isLost = (key: string) =>
    !boundClass.plan.byKey.has(key) && trial.affects(key) && !trial.carryOver([key]);
  const lost = Object.keys(original).find(isLost);
  if (lost === undefined) return true;
  const remedy = hint("use one of the class's methods");
  const message = `the constructor would set ${quote(lost)} anew, and so lose what it has gained; ${remedy.text}`;
  run.fail(depth, 'readonly', message, {}, remedy);
  return false;
}

/** The changes by property name, with a default in place of each removed value that has one. */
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

/** Gives each other removed field its initializer's value. False if one that must have a value gets none. */
function settleRemovals({ changes, trial, input, run, depth }: Remaking, values: Dict): boolean {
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

/** The fields that are to have what the constructor made: those that it was given anew, or works out. */
export function fieldsFromConstructor({ boundClass, trial, changes }: Remaking): BoundField[] {
  return boundClass.fields.filter((field) => {
    if (field.computed || field.declared.lazy) return false;
    const isTaken = trial.taken.has(field.key);
    if (changes.has(field)) return isTaken;
    // A field that JSON may set is set after the constructor, and so keeps its value.
    return (isTaken || !field.isInput) && trial.affects(field.key);
  });
}

/** What the constructor left in a field. In a managed one, a value of its own has yet to be inflated. */
function contentIn({ made, values }: Trial, { access, key, isArgument }: BoundField): unknown {
  const own = access.given(made);
  const given = get(values, key);
  if (own === undefined) return isArgument ? own : given;
  return access.takesOver && !areAlike(own, given) ? new Pending(own) : own;
}
