import { FieldInflater } from '../../engine/inflate-field.js';
import { runNowOrWhenLinked } from '../../engine/postponed.js';
import type { Run } from '../../engine/run.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import type { Dict } from '../../support/objects.js';
import { wasBuilt } from '../managed/built.js';
import { reopenForWrites } from '../managed/reopen.js';
import { makeAfterHookRunner } from '../model/after.js';
import { makeRuleCheck } from '../rules/check-fields.js';
import { boundRules } from '../rules/rules.js';

// The steps that a patch or a clone shares with inflation: defaults, rules and the `after` hook.

/** Unsets an optional field, and gives any other the value that an absent key would. */
export function removeValue(
  field: BoundField,
  self: Dict,
  input: Dict,
  run: Run,
  depth: number,
): void {
  const { optional, builds } = field;
  if (optional || builds) field.access.replace(self, undefined, run.settings);
  if (optional && !builds) return;
  // A builder waits for the first read.
  const produce = () => (builds ? undefined : field.initialValue(self));
  new FieldInflater(field, 'instance').fillWith(self, produce, run, depth, input);
}

/** Unsets each value that a builder has made, since it may have read a field that has changed. */
export function resetBuiltValues(
  { fields }: BoundClass,
  self: Dict,
  run: Run,
  depth: number,
): void {
  for (const field of fields)
    if (wasBuilt(self, field.key)) removeValue(field, self, {}, run, depth);
}

/** What a call changed in an instance. `mark` is the number of issues before the changes began. */
interface Changed {
  input: Dict;
  fields: Set<BoundField>;
  mark: number;
}

/** Validates a changed instance against its fields' rules. */
export function checkRulesAfterChange(
  boundClass: BoundClass,
  self: Dict,
  changed: Changed,
  run: Run,
  depth: number,
): void {
  // The call is synchronous, so an async rule refuses it. Skip such rules on unchanged fields.
  const ruled = boundClass.fields.filter((f) => changed.fields.has(f) || !boundRules.get(f)?.async);
  runNowOrWhenLinked(run, boundClass.target, depth, () =>
    makeRuleCheck(ruled, 'instance')?.(self, changed.input, run, depth, changed.mark),
  );
}

/** Runs a changed instance's `after` hook, unless the changes caused an issue. */
export function finishChange(
  boundClass: BoundClass,
  self: Dict,
  { input, mark }: Changed,
  run: Run,
  depth: number,
): void {
  runNowOrWhenLinked(run, boundClass.target, depth, () => {
    if (run.issues.length === mark) runAfterHook(boundClass, self, input, run, depth);
  });
}

/** Runs the `after` hook with the instance reopened, so that it may write to any field. */
function runAfterHook(
  boundClass: BoundClass,
  self: Dict,
  input: Dict,
  run: Run,
  depth: number,
): void {
  const after = makeAfterHookRunner(boundClass);
  if (!after) return;
  const close = reopenForWrites(boundClass, self, self, run.settings);
  try {
    after(self, input, run, depth);
  } finally {
    close();
  }
}
