import type { Run } from '../../engine/run.js';
import { entriesOfHeld, type Held, type Place } from '../../metadata/places.js';
import { getAt, type KeyPath } from '../../support/key-paths.js';
import { type Dict, get, isObject } from '../../support/objects.js';

/** One side of a comparison: some JSON, and what is known of it besides. */
export interface Side {
  readonly json: unknown;
  /** The value that the JSON is of. It is read only when asked, since that inflates a lazy one. */
  readonly value?: () => unknown;
  /** Where a source and its JSON may differ with no edit: the value, written alike on both sides. */
  readonly snapshot?: unknown;
}

/** Two versions of one object. */
export interface Versions {
  before: Side;
  /** The value that the later JSON is of. */
  held: Held;
  /** The value that the earlier JSON is of, if that is known and of the same class. */
  old: Held | undefined;
  /** The earlier JSON is what the held instance was read from. */
  wasReadHere: boolean;
}

/** Gives the function that finds the side for a place within a held value. */
export function sidesWithin(held: Held | undefined, run: Run) {
  let entries: Dict | undefined;
  function valueAt({ field }: Place, key: string | number): unknown {
    if (!isObject(held?.value)) return undefined;
    if (field) return get(held.value, field.key);
    if (held.keys) return held.keys.ownerOf(key)?.kind === 'content' ? held.value : undefined;
    return get((entries ??= entriesOfHeld(held, run.settings)), String(key));
  }
  return ({ json, snapshot }: Side, keys: KeyPath, place: Place): Side => ({
    json: getAt(json, keys),
    snapshot: keys.spread ? undefined : getAt(snapshot, keys),
    value: held && (() => valueAt(place, keys[0]!)),
  });
}
