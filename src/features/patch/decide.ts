import { READONLY } from '../../calls/instances.js';
import { isMappedInstance } from '../../engine/converter.js';
import { FAIL } from '../../engine/run.js';
import { holdsClass } from '../../metadata/find-field.js';
import {
  acceptsNull,
  askReader,
  entriesOfHeld,
  type Held,
  heldAt,
  isSameReader,
} from '../../metadata/places.js';
import { quote } from '../../support/excerpt.js';
import { classOf, type Dict, isMap, isObject, isPlain } from '../../support/objects.js';
import { same } from '../../support/same.js';
import { removesAllKeys } from './field-change.js';
import { chooseMember } from './member.js';
import { mergeIntoJSON } from './merge-json.js';
import { findResetField, holdsProtected } from './protection.js';
import { currentJSON, deflateIn, type Slot, tryInflating } from './slot.js';

/** What a patch does with the value in one place. */
export type Decision =
  | { action: 'keep' | 'remove' }
  | { action: 'refuse'; reason: string }
  /** `raw` is inflated, and takes the value's place. */
  | { action: 'replace'; raw: unknown }
  | Merge;

/** The value stays, and takes the keys of `patch`. `tags` is JSON that has its tags, if they may change. */
export interface Merge {
  action: 'merge';
  held: Held;
  patch: Dict;
  tags?: unknown;
}

/** Decides what one part of a patch does with the value in its slot. It changes and reports nothing. */
export function decide(slot: Slot, patch: unknown): Decision {
  if (slot.isLocked) return restates(slot, patch) ? { action: 'keep' } : refuse(READONLY);
  if (removes(slot, patch)) return replace(slot, undefined);

  const changes = slot.isInArray ? undefined : mergeableOf(slot, patch);
  if (!changes) return replace(slot, patch);
  const held = heldAt(slot.place, slot.value(), slot.run, slot.depth);

  if (!isPlain(changes)) {
    if (!isUpdateOf(held, slot, patch, changes)) return replace(slot, patch);
    return { action: 'merge', held, patch: changes, tags: held.union && deflateIn(slot, patch) };
  }
  if (!hasKeys(held)) {
    return replace(slot, changes === patch ? mergeIntoJSON(slot, currentJSON(slot), patch) : patch);
  }
  if (isForCoercion(slot, held, changes)) return replace(slot, patch);

  const { json, isSameMember } = chooseMember(slot, held, changes);
  return isSameMember ? { action: 'merge', held, patch: changes, tags: json } : replace(slot, json);
}

const refuse = (reason: string): Decision => ({ action: 'refuse', reason });

/** The decision to replace the value, or for undefined to remove it, unless that resets a protected field. */
function replace(slot: Slot, raw: unknown): Decision {
  const reset = findResetField(slot, raw);
  if (reset)
    return refuse(
      `a new ${reset.plan.name} would not keep its protected field ${quote(reset.key)}`,
    );
  return raw === undefined ? { action: 'remove' } : { action: 'replace', raw };
}

/** True if the patch gives the value that the slot has, as a whole document does. */
function restates(slot: Slot, patch: unknown): boolean {
  const { place } = slot;
  // The answer would tell a hidden value to whoever guesses it.
  if (!place.field?.writes) return false;
  const spellings = [currentJSON(slot), deflateIn(slot, slot.value())];
  if (spellings.some((json) => same(json, patch))) return true;
  // An instance's JSON lacks what it hides, so a patch for one must be that very JSON.
  const isFinished = place.scope.own && place.type.is(patch);
  if (!isFinished && holdsClass(place.type)) return false;
  const json = deflateIn(slot, isFinished ? patch : tryInflating(slot, patch));
  return json !== FAIL && spellings.some((each) => same(each, json));
}

function removes(slot: Slot, patch: unknown): boolean {
  const { field } = slot.place;
  if (patch === undefined) return true;
  if (patch !== null) return !!field && removesAllKeys(field, patch, () => currentJSON(slot));
  // In an array, null is what it would be in a document. A required field leaves null to its type.
  const isValue = slot.isInArray ? field?.type.is(null) : acceptsNull(slot.place);
  return !isValue && !field?.required;
}

/**
 * The object whose keys are to be merged, or undefined if the patch is one whole value. An instance or
 * a Map is merged within an update, and wherever taking the place would reset a protected field.
 */
function mergeableOf({ place, run, depth }: Slot, patch: unknown): Dict | undefined {
  const { mode, own: isUpdate } = place.scope;
  if (isPlain(patch) && !isUpdate) return patch;
  if (!isUpdate && !(isObject(patch) && holdsProtected(place.type, mode))) return undefined;
  const given = heldAt(place, patch, run, depth);
  const { type, value } = given;
  if (isPlain(value)) return value;
  if (type.refers || (type.anything && place.type.is(patch))) return undefined;
  if (isMap(value)) return entriesOfHeld(given, run.settings);
  return isMappedInstance(value, mode) ? value : undefined;
}

/** True if an instance that is given as a patch stands for the one that is held, and not for another member. */
function isUpdateOf(held: Held, { place, run, depth }: Slot, patch: unknown, update: Dict) {
  if (!held.keys || isPlain(held.value) || held.value === update) return false;
  if (!place.type.is(patch)) return true;
  return (
    isSameReader(held, heldAt(place, patch, run, depth)) && held.value instanceof classOf(update)
  );
}

/** True if the value is an instance, a partial object, a record or a Map. */
const hasKeys = ({ keys, type, value }: Held): boolean =>
  keys ? isObject(value) : !!type.element && (isPlain(value) || isMap(value));

/** True if the patch sets a key that the class does not know, and a function of the user's would take it. */
function isForCoercion({ place, run, depth }: Slot, { keys }: Held, patch: Dict): boolean {
  const isKnown = (key: string) => patch[key] == null || keys?.ownerOf(key);
  if (!keys || Object.keys(patch).every(isKnown)) return false;
  if (place.field?.isPrepared) return true;
  return askReader(place, patch, run, depth).type.converts === 'coercion';
}
