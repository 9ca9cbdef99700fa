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
import { type FieldChange, findFieldChange } from './field-change.js';
import type { Journal } from './journal.js';
import { applyDecision, type Merging } from './merge.js';
import type { Slot } from './slot.js';

/** The state of patching one instance. `patch` is the part for that instance, and `depth` is its depth. */
export interface InstancePatch {
  merging: Merging;
  journal: Journal;
  run: Run;
  edit: Edit;
  patch: Dict;
  depth: number;
}

/** Applies a patch to each field that it mentions, and returns the fields that it changed or failed on. */
export function patchFields(patched: InstancePatch, { fields }: BoundClass): Set<BoundField> {
  const { run, patch, depth } = patched;
  const touched = new Set<BoundField>();
  for (const field of fields) {
    const change = field.reads && !run.shouldStop(patch, depth) && findFieldChange(patch, field);
    if (!change) continue;
    if (run.withSecrecy(field.secret, () => patchField(patched, field, change))) touched.add(field);
    run.blame(field, depth);
  }
  return touched;
}

/** Applies a patch to one field. Returns true if it changed the field, or tried to and failed. */
function patchField(patched: InstancePatch, field: BoundField, change: FieldChange): boolean {
  const { journal, run, edit, patch, depth } = patched;
  const self = edit.original;
  // The new array lacks the field's element. The inflater reports that if the field is required.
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

  if (decision.action === 'merge') edit.beforeNestedChange();
  const old = field.declared.onChange && settledValue(field, self);
  const isFinished = decision.action === 'replace' && isConvertedFor(field, patch);
  const value = isFinished ? change.raw : makeValue(patched, slot, decision);
  if (value === FAIL) return true;
  const isNew = decision.action !== 'merge' || value !== slot.value();
  if (isNew && edit.isInPlace) journal.queueOnChange(field, self, old);
  edit.set(field, value, slot.depth);
  return true;
}

/** Carries out the decision, and inflates the result with the field's own inflater. */
function makeValue({ merging, patch }: InstancePatch, slot: Slot, decision: Decision): unknown {
  const { run, depth } = slot;
  const field = slot.place.field!;
  const step: Step = () => {
    const raw = applyDecision(merging, slot, decision);
    return raw === FAIL || raw === undefined
      ? raw
      : field.step('inflater')(raw, run, depth, slot.owner, patch);
  };
  // An instance that is patched in place runs its rules during the merge.
  const ruled = boundRules.get(field)?.isConditional ? deferNestedRules(step) : step;
  return withOwnMarks(run, () => ruled(undefined, run, depth));
}
