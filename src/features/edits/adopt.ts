import { FAIL } from '../../engine/run.js';
import { fieldNamed } from '../../metadata/bound-class.js';
import { BoundField } from '../../metadata/bound-field.js';
import { quote } from '../../support/excerpt.js';
import { hint } from '../../support/hints.js';
import { type Dict, put, readOrUndefined } from '../../support/objects.js';
import { haveEqualContents, getterKeysOf } from './alike.js';
import { fieldsFromConstructor, type Remaking } from './remake.js';

/**
 * Copies what the changes affected from the trial instance to the original, and returns the
 * original. Reports an issue if some of that lies in private state, which cannot be copied.
 */
export function adoptTrialState(remaking: Remaking): Dict | typeof FAIL {
  const { run, depth, boundClass, original, trial } = remaking;
  const fields = fieldsFromConstructor(remaking);
  const isAdopted = run.attempt(depth, 'coercion', () => {
    adoptOtherProperties(remaking);
    for (const { access, isSettable } of fields)
      if (isSettable) access.replace(original, access.peek(trial.made), run.settings);
  });
  if (isAdopted === FAIL) return FAIL;
  const isStale = ({ key, isSettable }: BoundField) =>
    !isSettable && !haveEqualContents(original[key], trial.made[key]);
  const stale = fields.find(isStale)?.key ?? findStaleGetter(remaking);
  if (stale === undefined) return original;
  const remedy = hint('write @Model({ immutable: true }) and patch its owner, or use clone');
  const message = `only a new ${boundClass.name} can have another ${quote(stale)}; ${remedy.text}`;
  return run.fail(depth, 'readonly', message, {}, remedy);
}

/** Copies the properties that are not fields, and that the changes affect. */
function adoptOtherProperties({ boundClass, original, trial, onUndo }: Remaking): void {
  const keys = new Set([...Object.keys(original), ...Object.keys(trial.made)]);
  const copyOrDelete = (key: string, from: Dict) =>
    Object.hasOwn(from, key) ? put(original, key, from[key]) : delete original[key];
  for (const key of keys) {
    if (boundClass.plan.byKey.has(key) || !trial.affects(key)) continue;
    const old = Object.hasOwn(original, key) ? { [key]: original[key] } : {};
    onUndo(() => copyOrDelete(key, old));
    copyOrDelete(key, trial.made);
  }
}

/**
 * Returns the key of a getter that the changes should have affected, but that still returns its old
 * value because that lies in private state.
 */
function findStaleGetter({ boundClass, original, trial }: Remaking): string | undefined {
  const isManaged = (key: string) => fieldNamed(boundClass, key)?.access.takesOver;
  return getterKeysOf(original).find((key) => {
    if (isManaged(key)) return false;
    const wanted = readOrUndefined(trial.made, key);
    const value = readOrUndefined(original, key);
    return (
      !haveEqualContents(value, wanted) &&
      haveEqualContents(value, readOrUndefined(trial.before(), key)) &&
      haveEqualContents(wanted, readOrUndefined(trial.again(), key))
    );
  });
}
