import type { Run } from '../../engine/run.js';
import { entriesOfHeld, type Held, type Place } from '../../metadata/places.js';
import { getAt, type KeyPath } from '../../support/key-paths.js';
import { type Dict, get, isObject } from '../../support/objects.js';

/** One side of a comparison: its JSON and, where known, its value and snapshot. */
export interface Side {
  readonly json: unknown;
  /** Returns the value that was deflated. It is a function because reading a lazy field inflates it. */
  readonly value?: () => unknown;
  /** The value deflated in the same way on both sides, for where the source may differ without an edit. */
  readonly snapshot?: unknown;
}

/** Two versions of one object. */
export interface Versions {
  before: Side;
  /** The later value, with its type. */
  held: Held;
  /** The earlier value, if that is known and of the same class. */
  old: Held | undefined;
  /** True if the later instance was read from the earlier JSON. */
  wasReadHere: boolean;
}

/** Returns a function that narrows a side to one key path within the held value. */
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
