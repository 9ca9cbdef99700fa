import { locate } from '../../engine/program.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { acceptsNull, placeOf } from '../../metadata/places.js';
import { getAt, type KeyPath, spelledIn } from '../../support/key-paths.js';
import { type Dict, isPlain } from '../../support/objects.js';
import { flatFields, flatNames } from '../layout/flatten.js';
import { isFlattened } from '../layout/modes.js';

/** What a patch says of one field. */
export interface FieldChange {
  /** Where it says so. */
  keys: KeyPath;
  /** Null removes the field, or sets it to null. Undefined: its array has no such element. */
  raw: unknown;
  /** It lies in an array, which a patch gives whole. */
  isInArray: boolean;
}

export const isIndex = (key: unknown): boolean => typeof key === 'number';

/** What a patch says of a field, or undefined if it says nothing. */
export function changeIn(patch: Dict, field: BoundField): FieldChange | undefined {
  // A patch may remove one of a field's names, and set another.
  const setting = field.names.find((each) => getAt(patch, each) != null);
  const keys = setting ? spelledIn(patch, setting) : locate(field, patch);
  const raw = getAt(patch, keys);
  const index = keys.findIndex(isIndex);
  // A merge patch replaces an array whole, so a field within one goes if the new array lacks it.
  const isInArray = index >= 0 && isTouched(patch, keys.slice(0, index));
  if (isInArray || raw !== undefined) return { keys, raw, isInArray };
  return isNulled(patch, keys) ? { keys, raw: null, isInArray } : undefined;
}

/** True if the patch takes away every key that an optional flattened field has in `json`. */
export function removesAllKeys(field: BoundField, patch: unknown, json: () => unknown): boolean {
  if (!isFlattened(field) || !field.optional || !isPlain(patch)) return false;
  const names = flatNames(field);
  const left = names.filter(({ keys }) => !isNulled(patch, keys));
  // Null under any one of a field's names removes the field.
  const kept = left.filter(({ field: { names } }) => !names.some((keys) => isNulled(patch, keys)));
  const lacksAll = (object: unknown, some: typeof names) =>
    some.every(({ keys }) => getAt(object, keys) === undefined);
  return (
    left.length < names.length &&
    !fieldSetToNull(field, patch) &&
    lacksAll(patch, left) &&
    lacksAll(json(), kept)
  );
}

/** A field within a flattened one for which the patch's null is a value. */
export const fieldSetToNull = (field: BoundField, patch: Dict): BoundField | undefined =>
  flatFields([field]).find(
    (inner) => acceptsNull(placeOf(inner)) && getAt(patch, locate(inner, patch)) === null,
  );

/** True if the patch has null at these keys, or on the way to them. */
function isNulled(patch: Dict, given: KeyPath): boolean {
  const keys = spelledIn(patch, given);
  return keys.some((_, index) => getAt(patch, keys.slice(0, index + 1)) === null);
}

/** True if the patch says anything of what lies at these keys. */
export const isTouched = (patch: Dict, keys: KeyPath): boolean =>
  getAt(patch, keys) !== undefined || isNulled(patch, keys);
