import { FieldInflater } from '../../engine/inflate-field.js';
import { FAIL, type Run } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import { type BoundField, settledValue } from '../../metadata/bound-field.js';
import { placeOf } from '../../metadata/places.js';
import { type Dict, get } from '../../support/objects.js';
import { withOwnMarks } from '../../types/finished-places.js';
import { deferNestedRules } from '../rules/deferred.js';
import { boundRules } from '../rules/rules.js';
import { isConvertedFor } from '../updates/changes.js';
import { decide, type Decision } from './decide.js';
import type { FieldChange } from './field-change.js';
import type { Journal } from './journal.js';
import { act, type Merging } from './merge.js';
import { removeValue } from './rewrite.js';
import type { Slot } from './slot.js';

/** An instance that is being patched. `patch` and `depth` are those of its object. */
export interface Patched {
  merging: Merging;
  journal: Journal;
  run: Run;
  self: Dict;
  patch: Dict;
  depth: number;
}

/** Applies what a patch says of one field, and gives true if that changes the field. */
export function patchField(patched: Patched, field: BoundField, change: FieldChange): boolean {
  const { journal, run, self, patch, depth } = patched;
  // Inflation knows whether a new array may lack the field's element.
  if (change.raw === undefined && !new FieldInflater(field, 'draft').fill({}, patch, run, depth))
    return false;
  const slot: Slot = {
    run,
    depth: run.enter(depth, change.keys),
    place: placeOf(field),
    owner: self,
    isInArray: change.isInArray,
    value: () => run.tryQuietly(() => get(self, field.key)),
  };
  const decision = decide(slot, change.raw);
  if (decision.action === 'keep') return false;

  const old = field.declared.onChange && settledValue(field, self);
  const isFinished = decision.action === 'replace' && isConvertedFor(field, patch);
  const value = isFinished ? change.raw : newValue(patched, slot, decision);
  if (value === FAIL) return true;
  if (decision.action !== 'merge' || value !== slot.value()) journal.changed(field, self, old);
  if (value === undefined) removeValue(field, self, patch, run, depth);
  else run.attempt(slot.depth, 'coercion', () => field.access.replace(self, value, run.settings));
  return true;
}

/** Acts on the decision, and inflates what that gives. */
function newValue({ merging, self, patch }: Patched, slot: Slot, decision: Decision): unknown {
  const { run, depth } = slot;
  const field = slot.place.field!;
  const step: Step = () => {
    const raw = act(merging, slot, decision);
    return raw === FAIL || raw === undefined
      ? raw
      : field.step('inflater')(raw, run, depth, self, patch);
  };
  // An instance that is patched in place runs its rules during the merge.
  const ruled = boundRules.get(field)?.isConditional ? deferNestedRules(step) : step;
  return withOwnMarks(run, () => ruled(undefined, run, depth));
}
