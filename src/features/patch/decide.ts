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
  readsNull,
} from '../../metadata/places.js';
import { quote } from '../../support/excerpt.js';
import { classOf, type Dict, isMap, isObject, isPlain } from '../../support/objects.js';
import { same } from '../../support/same.js';
import { removesAllKeys } from './field-change.js';
import { chooseMember } from './member.js';
import { mergeIntoJSON } from './merge-json.js';
import { withoutUnseenKeys } from './omitted-keys.js';
import { findResetField, holdsProtected } from './protection.js';
import { currentJSON, tryDeflating, type Slot, tryInflating } from './slot.js';

/** What a patch does with the value in one place. */
export type Decision =
  | { action: 'keep' | 'remove' }
  | { action: 'refuse'; reason: string }
  /** `raw` is inflated, and replaces the value. */
  | { action: 'replace'; raw: unknown }
  | Merge;

/** Merge `patch` into the current value, `held`. `tags` is JSON with the value's tags, set if they may change. */
export interface Merge {
  action: 'merge';
  held: Held;
  patch: Dict;
  tags?: unknown;
}

/** Decides what a patch does to a slot: keep, remove, replace, merge or refuse. It changes and reports nothing. */
export function decide(slot: Slot, patch: unknown): Decision {
  if (slot.isLocked)
    return isCurrentValue(slot, patch) ? { action: 'keep' } : makeRefusal(READONLY);
  if (isRemoval(slot, patch)) return replace(slot, undefined);

  const changes = slot.isInArray ? undefined : findMergeable(slot, patch);
  if (!changes) return replace(slot, patch);
  const held = heldAt(slot.place, slot.value(), slot.run, slot.depth);

  if (!isPlain(changes)) {
    if (!isUpdateOf(held, slot, patch, changes)) return replace(slot, patch);
    return { action: 'merge', held, patch: changes, tags: held.union && tryDeflating(slot, patch) };
  }
  if (!canMergeInto(held)) {
    return replace(slot, changes === patch ? mergeIntoJSON(slot, currentJSON(slot), patch) : patch);
  }
  if (isForCoercion(slot, held, changes)) return replace(slot, patch);

  const { json, isSameMember } = chooseMember(slot, held, changes);
  if (isSameMember) return { action: 'merge', held, patch: changes, tags: json };
  return replace(slot, withoutUnseenKeys(slot, json, changes));
}

const makeRefusal = (reason: string): Decision => ({ action: 'refuse', reason });

/** Decides to replace the value, or to remove it if `raw` is undefined. Refuses if that resets a protected field. */
function replace(slot: Slot, raw: unknown): Decision {
  const reset = findResetField(slot, raw);
  if (reset)
    return makeRefusal(
      `a new ${reset.plan.name} would not keep its protected field ${quote(reset.key)}`,
    );
  return raw === undefined ? { action: 'remove' } : { action: 'replace', raw };
}

/** True if the patch only repeats the slot's current value, as it does when a whole document is sent back. */
function isCurrentValue(slot: Slot, patch: unknown): boolean {
  const { place } = slot;
  // Never match a hidden value, since that would confirm a guess at it.
  if (!place.field?.writes) return false;
  const spellings = [currentJSON(slot), tryDeflating(slot, slot.value())];
  if (spellings.some((json) => same(json, patch))) return true;
  // An instance's JSON omits its hidden fields, so a patch for one must match that JSON exactly.
  const isFinished = place.scope.own && place.type.is(patch);
  if (!isFinished && holdsClass(place.type)) return false;
  const json = tryDeflating(slot, isFinished ? patch : tryInflating(slot, patch));
  return json !== FAIL && spellings.some((each) => same(each, json));
}

function isRemoval(slot: Slot, patch: unknown): boolean {
  const { field } = slot.place;
  if (patch === undefined) return true;
  if (patch !== null) return !!field && removesAllKeys(field, patch, () => currentJSON(slot));
  // In an array, null means what it does in a document. For a required field, the type validates it.
  const isValue = slot.isInArray ? readsNull(slot.place) : acceptsNull(slot.place);
  return !isValue && !field?.required;
}

/**
 * Returns the object whose keys are to be merged, or undefined if the patch replaces the value whole. An instance
 * or a Map is merged only within an update, or where the type has a protected field that replacing would reset.
 */
function findMergeable({ place, run, depth }: Slot, patch: unknown): Dict | undefined {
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

/** True if an instance given as a patch is to be merged into the current instance, and does not replace it. */
function isUpdateOf(held: Held, { place, run, depth }: Slot, patch: unknown, update: Dict) {
  if (!held.keys || isPlain(held.value) || held.value === update) return false;
  if (!place.type.is(patch)) return true;
  return (
    isSameReader(held, heldAt(place, patch, run, depth)) && held.value instanceof classOf(update)
  );
}

/** True if the value is an instance, a partial object, a record or a Map. */
const canMergeInto = ({ keys, type, value }: Held): boolean =>
  keys ? isObject(value) : !!type.element && (isPlain(value) || isMap(value));

/** True if the patch sets a key that the class does not know, and a user's coercion would receive it. */
function isForCoercion({ place, run, depth }: Slot, { keys }: Held, patch: Dict): boolean {
  const isKnown = (key: string) => patch[key] == null || keys?.ownerOf(key);
  if (!keys || Object.keys(patch).every(isKnown)) return false;
  if (place.field?.isPrepared) return true;
  return askReader(place, patch, run, depth).type.converts === 'coercion';
}
