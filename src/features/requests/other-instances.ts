import { membersOf } from '../../engine/converter.js';
import { FAIL, runExtra } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { type Dict, get, hasFields, isPlain, put } from '../../support/objects.js';

/** The objects that a call has picked from instances of other classes. */
export const pickedObjects = runExtra<Dict[]>();

/**
 * Wraps a class's inflater, so that an instance of another class gives just the properties that this
 * one has fields for. What the other class hides stays out, and what it keeps secret stays secret.
 */
export function acceptOtherInstances({ target, fields, mode }: BoundClass, inflate: Step): Step {
  const keys = fields.filter(({ reads }) => reads).map(({ key }) => key);
  return (value, run, depth, parent) => {
    if (isPlain(value) || !hasFields(value) || (value as object) instanceof target)
      return inflate(value, run, depth, parent);
    const type = mode.plain.typeOfInstance(value);
    const ownFields = type ? membersOf(type, mode.plain) : [];
    const picked: Dict = {};
    let hasSecret = false;
    for (const key of keys) {
      const own = ownFields.find((field) => field.key === key);
      if (own?.mapped && !own.writes) continue;
      hasSecret ||= !!own?.secret;
      const item = run.attempt(run.enter(depth, [key]), 'coercion', () => get(value, key));
      if (item === FAIL) return FAIL;
      if (item !== undefined) put(picked, key, item);
    }
    pickedObjects.get(run)?.push(picked);
    return run.withSecrecy(hasSecret, () => inflate(picked, run, depth, parent));
  };
}
