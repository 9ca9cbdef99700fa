import { memory } from '../../engine/memory.js';
import { locate } from '../../engine/program.js';
import { FAIL, type Run } from '../../engine/run.js';
import {
  acceptsNull,
  askReader,
  type Place,
  placeOf,
  placeUnder,
  readsNull,
  withKeys,
} from '../../metadata/places.js';
import { isHidden, prune } from '../../metadata/prune.js';
import { getAt, type KeyPath, putAt, withExtras } from '../../support/key-paths.js';
import { type Dict, isArray, isPlain, mapValues } from '../../support/objects.js';
import { same } from '../../support/same.js';
import { snapshotsOf } from '../lossless/baseline.js';
import type { LosslessMemory } from '../lossless/write-back.js';
import { findFieldSetToNull } from '../patch/field-change.js';
import { currentJSON, tryDeflating, tryFallback, tryInflating, type Where } from '../patch/slot.js';
import { type Side, sidesWithin, type Versions } from './side.js';

/** The result of a comparison that finds no difference. */
export const SAME = Symbol('same');

/** The operations that `KeyComparison` calls back for the values under an object's keys. */
export interface ValueComparison {
  readonly run: Run;
  /** True for `changes`, where the earlier side is the JSON that the instance was read from. */
  readonly isFromSource: boolean;
  /** Returns the patch value that turns `before` into `after`, `SAME` if they are equal, or `FAIL`. */
  change(place: Place, before: Side, after: Side, depth: number): unknown;
  /** Returns the JSON of a value that the patch replaces whole, or `FAIL` if that would lose data or a class. */
  sendWhole(place: Place, before: Side, after: Side, depth: number): unknown;
  refuse(depth: number, message: string): typeof FAIL;
}

/** Compares two versions of an object key by key, according to what owns each key. */
export class KeyComparison {
  private readonly run: Run;
  private readonly oldAt;
  private readonly newAt;

  constructor(
    private readonly values: ValueComparison,
    private readonly versions: Versions,
  ) {
    this.run = values.run;
    this.oldAt = sidesWithin(versions.old, values.run);
    this.newAt = sidesWithin(versions.held, values.run);
  }

  /** Returns the patch for the object, or for one that holds nested names. It is `{}` if nothing differs. */
  patchFor(holder: Place, given: Side, written: Side, depth: number): Dict {
    const old = asContainer(given.json, holder) as Dict;
    const now = asContainer(written.json, holder) as Dict;
    const json = (isPlain(now) && holder.keys?.spelledLike(now, old)) || now;
    const before = { ...given, json: old };
    const after = { ...written, json };
    const patch: Dict = {};
    for (const [keys, place] of placesOfKeys(holder, [...Object.keys(json), ...Object.keys(old)])) {
      if (isHidden(place) || (holder === this.versions.held && isUnreadCopy(keys, place, json)))
        continue;
      const sides = [this.oldAt(before, keys, place), this.newAt(after, keys, place)] as const;
      const change = this.changeAt(place, ...sides, this.run.enter(depth, keys));
      if (change !== SAME) putAt(patch, keys, change);
    }
    return patch;
  }

  private changeAt(place: Place, before: Side, after: Side, depth: number): unknown {
    if (place.field?.names[0]!.spread) return this.spreadChange(place, before, after, depth);
    if (place.field) return this.fieldChange(place, before, after, depth);
    if (!place.keys) return this.values.change(place, before, after, depth);
    if (place.keys.isForArray) return this.arrayChange(place, before, after, depth);
    // An object that only holds nested names is never removed whole, but name by name.
    const patch = this.patchFor(place, before, after, depth);
    return Object.keys(patch).length > 0 ? patch : SAME;
  }

  private fieldChange(place: Place, before: Side, after: Side, depth: number): unknown {
    const { values, versions, run } = this;
    const owner = versions.held.value as Dict;
    const remembered = versions.wasReadHere && (memory.get(owner) as LosslessMemory);
    const [then, now] =
      (remembered && snapshotsOf(remembered, place.field!, owner, run, depth)) || [];
    const change = values.change(
      place,
      { ...before, snapshot: then },
      { ...after, snapshot: now },
      depth,
    );
    const wasAbsent =
      values.isFromSource && before.json === undefined && isPlain(versions.before.json);
    if (!wasAbsent || !isPlain(change) || run.issues.length > 0) return change;
    // Inflating the source gives the field its default, so the patch may have to remove keys of that.
    const slot = { place, run, depth, owner };
    const initial = tryDeflating(slot, tryFallback(slot));
    const removals = isPlain(initial) && values.change(place, { json: initial }, after, depth);
    return isPlain(removals) ? withExtras(change, removals) : change;
  }

  /** Compares a flattened or `rest` field. It has no key to set to null, so removing it nulls each of its keys. */
  private spreadChange(place: Place, before: Side, after: Side, depth: number): unknown {
    const field = place.field!;
    if (after.json !== undefined || after.value!() !== undefined) {
      const old = { ...before, json: before.json ?? (field.required ? {} : undefined) };
      return this.fieldChange(place, old, { ...after, json: after.json ?? {} }, depth);
    }
    const patch = mapValues(prune(before.json, place, isHidden) as Dict, () => null);
    const nullable = findFieldSetToNull(field, patch);
    if (nullable)
      return this.values.refuse(this.run.enter(depth, locate(nullable, patch)), CANNOT_REMOVE);
    if (!field.mayLack) return this.values.refuse(depth, CANNOT_UNSET);
    return this.values.isFromSource
      ? withDefaultsRemoved(patch, { place, run: this.run, depth }, before.json)
      : patch;
  }

  /** Compares an array whose elements are fields. If any of them differs, the whole array is sent. */
  private arrayChange(holder: Place, before: Side, after: Side, depth: number): unknown {
    const { run } = this;
    const changes = run.quietly(() => this.patchFor(holder, before, after, depth)) as Dict;
    if (Object.keys(changes).length === 0) return SAME;
    const whole = { items: after.json };
    for (const [name, owner] of holder.keys!.entries) {
      const place = owner.kind === 'field' && placeOf(owner.field);
      const side = place && this.newAt(after, name, place);
      if (!side || side.value!() === undefined) continue;
      if (isHidden(place) && owner.field.reads) return this.values.refuse(depth, CANNOT_REPLACE);
      if (isHidden(place)) continue;
      const slot = { place, run, depth: run.enter(depth, name) };
      if (this.values.sendWhole(place, before, side, slot.depth) === FAIL) return FAIL;
      // A lossless instance does not write a default that it was not sent, and the array would unset it.
      const isUnwritten = side.json == null && owner.field.optional;
      if (isUnwritten) putAt(whole, ['items', ...name], tryDeflating(slot, side.value!()));
    }
    return whole.items ?? null;
  }
}

/** Adds null for each key that an instance read from `source` has by default, so that none keeps a flattened field alive. */
function withDefaultsRemoved(patch: Dict, slot: Where, source: unknown): Dict {
  const json = currentJSON({ ...slot, value: () => tryInflating(slot, source) });
  const reader = withKeys(askReader(slot.place, source, slot.run, slot.depth));
  const keys = Object.keys(isPlain(json) ? json : {}).filter(
    (key) => !acceptsNull(placeUnder(reader, key)),
  );
  return { ...patch, ...Object.fromEntries(keys.map((key) => [key, null])) };
}

/** Returns `json` as the holder's object or array, or an empty one. A null that only pads an array becomes undefined. */
function asContainer(json: unknown, holder: Place): unknown {
  if (!holder.keys?.isForArray) return isPlain(json) ? json : {};
  const nullAt = (index: number) => (readsNull(placeUnder(holder, index)) ? null : undefined);
  return isArray(json) ? json.map((item, index) => item ?? nullAt(index)) : [];
}

/** Returns the name and the place for each of these keys, without duplicates and withheld keys. */
function placesOfKeys(holder: Place, keys: string[]): [KeyPath, Place][] {
  const parts = new Map<unknown, [KeyPath, Place]>();
  for (const text of keys) {
    const key = holder.keys?.isForArray ? Number(text) : text;
    const owner = holder.keys?.ownerOf(key);
    if (owner?.kind === 'spread')
      parts.set(owner.field, [owner.field.names[0]!, placeOf(owner.field)]);
    else if (owner?.kind !== 'withheld') parts.set(key, [[key], placeUnder(holder, key)]);
  }
  return [...parts.values()];
}

/** True if this key is never read, because the object also has the field under an earlier one of its names. */
function isUnreadCopy(keys: KeyPath, { field }: Place, json: Dict): boolean {
  const own = field && field.names.length > 1 && locate(field, json);
  return !!own && getAt(json, own) !== undefined && !same([...own], keys);
}

export const CANNOT_REMOVE =
  'a merge patch cannot remove this key, since null would set it to null';
export const CANNOT_UNSET = 'a merge patch cannot unset this field, since it is not optional';
export const CANNOT_REPLACE =
  'a merge patch cannot replace this array, since a hidden field lies in it';
