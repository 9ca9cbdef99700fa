import { FAIL, type Run } from '../../engine/run.js';
import { getAt } from '../../support/key-paths.js';
import { type Dict, get, isObject, isSet } from '../../support/objects.js';
import type { Held, Place } from '../layout/places.js';
import { entriesAsObject } from '../patch/entries.js';

/** One side of a comparison: some JSON, and what is known of it besides. */
export interface Side {
  readonly json: unknown;
  /** The value that the JSON is of. It is read only when asked, since that inflates a lazy one. */
  readonly value?: () => unknown;
  /** Where a source and its JSON may differ with no edit: the value, written alike on both sides. */
  readonly snapshot?: unknown;
}

/** The side for what lies under a key of an object or an array. */
export function sideUnder(
  { json, snapshot }: Side,
  key: string | number,
  value?: Side['value'],
): Side {
  return { json: getAt(json, [key]), snapshot: getAt(snapshot, [key]), value };
}

/** Gives the function that finds what a held value has in a place within it. */
export function valueFinder(held: Held | undefined, run: Run) {
  let entries: Dict | undefined;
  return ({ field }: Place, key: string | number): Side['value'] => {
    if (!held || !isObject(held.value)) return undefined;
    const { value, keys } = held;
    if (field) return () => get(value, field.key);
    if (keys) return keys.ownerOf(key)?.kind === 'content' ? () => value : undefined;
    const items = isSet(value) ? [...value] : value;
    return () => get((entries ??= entriesAsObject(items, held, {}, run)), String(key));
  };
}

export const SAME = Symbol('same');

/** What comparing an object's keys needs of the comparison that it is part of. */
export interface ValueComparison {
  readonly run: Run;
  /** The first document is the JSON that the second's instance was read from. */
  readonly isFromSource: boolean;
  /** What a patch must have in a place to turn `before` into `after`, or `SAME`. */
  change(place: Place, before: Side, after: Side, depth: number): unknown;
  /** Reports, and gives true, if the value would lose something by being sent whole. */
  refusesWhole(place: Place, before: Side, after: Side, depth: number): boolean;
  refuse(depth: number, message: string): typeof FAIL;
}
