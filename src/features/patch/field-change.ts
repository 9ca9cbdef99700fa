import { locate } from '../../engine/program.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { getAt, type KeyPath, spelledIn } from '../../support/key-paths.js';
import { type Dict, isPlain } from '../../support/objects.js';
import { flatFields, flatNames } from '../layout/flatten.js';
import { isFlattened } from '../layout/modes.js';
import { keepsNull } from '../layout/positions.js';

/** What a patch says of one field. */
export interface FieldChange {
  /** Where it says so. */
  keys: KeyPath;
  /** Null removes the field, or sets it to null. Undefined: its array has no such element. */
  raw: unknown;
  /** The value takes the place of the field's, and is not merged into it. */
  replaces: boolean;
}

export const isIndex = (key: unknown): boolean => typeof key === 'number';

export function changeIn(patch: Dict, field: BoundField): FieldChange | undefined {
  // A patch may remove one of a field's names, and set another.
  const setting = field.names.find((each) => getAt(patch, each) != null);
  const keys = setting ? spelledIn(patch, setting) : locate(field, patch);
  const holders = keys.map((_, length) => getAt(patch, keys.slice(0, length)));
  const raw = getAt(patch, keys);
  const index = keys.findIndex(isIndex);
  const isCleared = holders.includes(null);
  // A merge patch replaces an array whole, so a field within one goes if the new array lacks it.
  if (index >= 0 && (isCleared || holders[index] !== undefined))
    return { keys, raw, replaces: true };
  if (isCleared) return { keys, raw: null, replaces: false };
  return raw === undefined ? undefined : { keys, raw, replaces: false };
}

/** Does the patch take away every key of an optional flattened field? */
export function removesAllKeys(field: BoundField, raw: unknown, json: () => unknown): boolean {
  if (!isFlattened(field) || !field.optional || !isPlain(raw)) return false;
  const setsNull = flatFields([field]).some(
    (inner) => keepsNull(inner) && getAt(raw, locate(inner, raw)) === null,
  );
  const left = flatNames(field).filter(({ keys }) => !isNulled(raw, keys));
  // Null under any one of a field's names removes the field.
  const kept = left.filter(({ field: { names } }) => !names.some((keys) => isNulled(raw, keys)));
  const lacksAll = (object: unknown, names: typeof left) =>
    names.every(({ keys }) => getAt(object, keys) === undefined);
  return !setsNull && lacksAll(raw, left) && lacksAll(json(), kept);
}

/** Has the patch null at these keys, or on the way to them? */
export function isNulled(patch: Dict, given: KeyPath): boolean {
  const keys = spelledIn(patch, given);
  return keys.some((_, index) => getAt(patch, keys.slice(0, index + 1)) === null);
}
