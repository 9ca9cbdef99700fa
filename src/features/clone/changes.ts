import { READONLY } from '../../calls/instances.js';
import { aroundRoot, modeFor } from '../../calls/root.js';
import type { Mode } from '../../engine/converter.js';
import { AN_OBJECT } from '../../engine/expectation.js';
import { FAIL, type Run } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import { takesFields } from '../../metadata/arguments.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { classOf, type Dict, isPlain } from '../../support/objects.js';
import { classType } from '../../types/classes.js';
import { Edit } from '../edits/edit.js';
import { checkRulesAfterChange, finishChange, resetBuiltValues } from '../edits/finish.js';

/**
 * Applies `changes` to a fresh copy, and validates the result as inflation would. Returns the
 * changed instance, which may be a new one, or `FAIL`.
 */
export function applyChangesToCopy(copy: Dict, changes: unknown, run: Run, base: Mode): unknown {
  const type = classType(classOf(copy));
  const mode = modeFor(type, base).during({ byKey: true, trusted: true, force: true });
  const boundClass = bindClass(classOf(copy), mode);

  const step: Step = (given, _, depth) => {
    if (!isPlain(given)) return run.mismatch(depth, AN_OBJECT, given);
    const values = new Map(
      Object.keys(given).map((key) => [key, inflateChange(boundClass, key, copy, given, run)]),
    );
    if (run.issues.length > 0) return FAIL;
    if (values.size > 0) resetBuiltValues(boundClass, copy, run, depth);
    const editing = { run, depth, input: {}, onUndo() {} };
    // A constructor that takes the fields may keep them privately, so it must make a new instance.
    const edit = new Edit(boundClass, copy, !takesFields(boundClass.plan), editing);
    const fields = new Set(boundClass.fields.filter(({ key }) => values.has(key)));
    for (const field of fields)
      edit.set(field, values.get(field.key), run.enter(depth, [field.key]));
    const self = edit.commit();
    if (self === FAIL) return FAIL;
    const changed = { input: {}, fields, mark: 0 };
    checkRulesAfterChange(boundClass, self, changed, run, depth);
    finishChange(boundClass, self, changed, run, depth);
    return self;
  };
  return aroundRoot(step, 'inflater', mode, type)(changes, run, 0, copy);
}

/** Inflates the change to one field. Returns its new value, undefined to unset it, or `FAIL`. */
function inflateChange(
  boundClass: BoundClass,
  key: string,
  self: Dict,
  changes: Dict,
  run: Run,
): unknown {
  const field = boundClass.fields.find((each) => each.key === key);
  const depth = run.enter(0, [key]);
  if (!field)
    return run.fail(depth, 'unknown_key', `${boundClass.name} has no field for this key`, {});
  if (field.computed) return run.fail(depth, 'readonly', READONLY, {});
  const given = changes[key];
  const value =
    given === undefined ? given : field.step('inflater')(given, run, depth, self, changes);
  if (value === undefined && field.required) run.mismatch(depth, field.type, given);
  run.blame(field, 0);
  return value;
}
