import { locate } from '../../engine/program.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { acceptsNull, placeOf } from '../../metadata/places.js';
import { getAt, type KeyPath, spelledIn } from '../../support/key-paths.js';
import { type Dict, isPlain } from '../../support/objects.js';
import { flatFields, flatNames } from '../layout/flatten.js';
import { isFlattened } from '../layout/modes.js';

/** The part of a patch that applies to one field. */
export interface FieldChange {
  /** The field's path in the patch, as the patch spells it. */
  keys: KeyPath;
  /** The new raw value. Null removes the field or sets it to null. Undefined if the patch's array lacks it. */
  raw: unknown;
  /** True if the field is an element of an array, which a patch replaces whole. */
  isInArray: boolean;
}

export const isNumericKey = (key: unknown): boolean => typeof key === 'number';

/** Returns the part of a patch that applies to a field, or undefined if the patch does not mention it. */
export function findFieldChange(patch: Dict, field: BoundField): FieldChange | undefined {
  // A patch may remove one of a field's names, and set another.
  const setting = field.names.find((each) => getAt(patch, each) != null);
  const keys = setting ? spelledIn(patch, setting) : locate(field, patch);
  const raw = getAt(patch, keys);
  const index = keys.findIndex(isNumericKey);
  // A merge patch replaces an array whole, so a field in one is removed if the new array lacks it.
  const isInArray = index >= 0 && isTouched(patch, keys.slice(0, index));
  if (isInArray || raw !== undefined) return { keys, raw, isInArray };
  return isNulled(patch, keys) ? { keys, raw: null, isInArray } : undefined;
}

/** True if the patch removes every key that an optional flattened field has in its current JSON. */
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
    !findFieldSetToNull(field, patch) &&
    lacksAll(patch, left) &&
    lacksAll(json(), kept)
  );
}

/** Finds a field within a flattened field that the patch sets to null as a value, and does not remove. */
export const findFieldSetToNull = (field: BoundField, patch: Dict): BoundField | undefined =>
  flatFields([field]).find(
    (inner) => acceptsNull(placeOf(inner)) && getAt(patch, locate(inner, patch)) === null,
  );

/** True if the patch has null at this path, or at any prefix of it. */
function isNulled(patch: Dict, given: KeyPath): boolean {
  const keys = spelledIn(patch, given);
  return keys.some((_, index) => getAt(patch, keys.slice(0, index + 1)) === null);
}

/** True if the patch sets or removes the value at this path. */
export const isTouched = (patch: Dict, keys: KeyPath): boolean =>
  getAt(patch, keys) !== undefined || isNulled(patch, keys);
