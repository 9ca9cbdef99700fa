import { READONLY } from '../../calls/instances.js';
import { aroundRoot, modeFor } from '../../calls/root.js';
import type { Mode } from '../../engine/converter.js';
import { AN_OBJECT } from '../../engine/expectation.js';
import { FAIL, type Run } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { classOf, type Dict, isPlain } from '../../support/objects.js';
import { resolve } from '../../types/resolve.js';
import { wasBuilt } from '../managed/built.js';
import { checkRules, finishChange, removeValue } from '../patch/rewrite.js';
import { type Copying, copyInstance } from './copy-instance.js';

/** Gives a copy that nobody else has yet its changes, and checks the result as inflation would. */
export function withChanges(copy: Dict, changes: unknown, run: Run, base: Mode): unknown {
  const type = resolve(classOf(copy));
  const mode = modeFor(type, base).during({ byKey: true, trusted: true, force: true });
  const boundClass = bindClass(classOf(copy), mode);

  const step: Step = (given, _, depth) => {
    if (!isPlain(given)) return run.mismatch(depth, AN_OBJECT, given);
    const values = new Map(
      Object.keys(given).map((key) => [key, inflateChange(boundClass, key, copy, given, run)]),
    );
    if (run.issues.length > 0) return FAIL;
    if (values.size > 0) forgetBuilt(boundClass, copy, run);
    const self = boundClass.plan.options.create ? constructedAgain(copy, values, run, base) : copy;
    if (self === FAIL) return FAIL;
    const fields = new Set(boundClass.fields.filter(({ key }) => values.has(key)));
    for (const field of fields) storeChange(field, self, values.get(field.key), run);
    const changed = { input: {}, fields, mark: 0 };
    checkRules(boundClass, self, changed, run, depth);
    finishChange(boundClass, self, changed, run, depth);
    return self;
  };
  return aroundRoot(step, 'inflater', mode, type)(changes, run, 0, copy);
}

/** A builder may have read a field that is about to change. */
function forgetBuilt({ fields }: BoundClass, copy: Dict, run: Run): void {
  for (const field of fields) if (wasBuilt(copy, field.key)) removeValue(field, copy, {}, run, 0);
}

/** The field's new value, which is undefined if the change unsets it. */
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

/** A constructor that takes the fields must see the new values. */
function constructedAgain(copy: Dict, values: Map<string, unknown>, run: Run, mode: Mode) {
  const shallow: Copying = { run, mode, copy: (_, value) => value, note: (_, made) => made };
  return copyInstance(shallow, copy, 0, values) as Dict | typeof FAIL;
}

function storeChange(field: BoundField, self: Dict, value: unknown, run: Run): void {
  const { access, key } = field;
  run.attempt(run.enter(0, [key]), 'coercion', () => {
    if (value === undefined) removeValue(field, self, {}, run, 0);
    else if (!Object.is(access.peek(self), value)) access.replace(self, value, run.settings);
  });
}
