import { FieldInflater } from '../../engine/inflate-field.js';
import { FAIL, type Run } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { type BoundField, settledValue } from '../../metadata/bound-field.js';
import { placeOf } from '../../metadata/places.js';
import { type Dict, get } from '../../support/objects.js';
import { withOwnMarks } from '../../types/finished-places.js';
import { Edit } from '../edits/edit.js';
import { deferNestedRules } from '../rules/deferred.js';
import { boundRules } from '../rules/rules.js';
import { isConvertedFor } from '../updates/changes.js';
import { decide, type Decision } from './decide.js';
import { changeIn, type FieldChange } from './field-change.js';
import type { Journal } from './journal.js';
import { act, type Merging } from './merge.js';
import type { Slot } from './slot.js';

/** An instance that is being patched. `patch` and `depth` are those of its object. */
export interface Patched {
  merging: Merging;
  journal: Journal;
  run: Run;
  edit: Edit;
  patch: Dict;
  depth: number;
}

/** Applies what a patch says of each field, and gives the fields that it changes. */
export function patchFields(patched: Patched, { fields }: BoundClass): Set<BoundField> {
  const { run, patch, depth } = patched;
  const touched = new Set<BoundField>();
  for (const field of fields) {
    const change = field.reads && !run.shouldStop(patch, depth) && changeIn(patch, field);
    if (!change) continue;
    if (run.keepingSecret(field.secret, () => patchField(patched, field, change)))
      touched.add(field);
    run.blame(field, depth);
  }
  return touched;
}

/** The same for one field. Gives true if that changes it. */
function patchField(patched: Patched, field: BoundField, change: FieldChange): boolean {
  const { journal, run, edit, patch, depth } = patched;
  const self = edit.original;
  // Inflation knows whether a new array may lack the field's element.
  if (change.raw === undefined && !new FieldInflater(field, 'draft').fill({}, patch, run, depth))
    return false;
  const slot: Slot = {
    run,
    depth: run.enter(depth, change.keys),
    place: placeOf(field),
    owner: self,
    isLocked: field.isReadonly || (edit.isInPlace && Object.isFrozen(self)),
    isInArray: change.isInArray,
    value: () => run.tryQuietly(() => get(self, field.key)),
  };
  const decision = decide(slot, change.raw);
  if (decision.action === 'keep') return false;

  if (decision.action === 'merge') edit.willChangeWithin();
  const old = field.declared.onChange && settledValue(field, self);
  const isFinished = decision.action === 'replace' && isConvertedFor(field, patch);
  const value = isFinished ? change.raw : newValue(patched, slot, decision);
  if (value === FAIL) return true;
  const isNew = decision.action !== 'merge' || value !== slot.value();
  if (isNew && edit.isInPlace) journal.changed(field, self, old);
  edit.set(field, value, slot.depth);
  return true;
}

/** Acts on the decision, and inflates what that gives. */
function newValue({ merging, patch }: Patched, slot: Slot, decision: Decision): unknown {
  const { run, depth } = slot;
  const field = slot.place.field!;
  const step: Step = () => {
    const raw = act(merging, slot, decision);
    return raw === FAIL || raw === undefined
      ? raw
      : field.step('inflater')(raw, run, depth, slot.owner, patch);
  };
  // An instance that is patched in place runs its rules during the merge.
  const ruled = boundRules.get(field)?.isConditional ? deferNestedRules(step) : step;
  return withOwnMarks(run, () => ruled(undefined, run, depth));
}
