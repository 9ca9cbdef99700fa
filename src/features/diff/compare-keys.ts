import { memory } from '../../engine/memory.js';
import { locate } from '../../engine/program.js';
import { FAIL, type Run } from '../../engine/run.js';
import { type Place, placeOf, placeUnder } from '../../metadata/places.js';
import { isHidden, prune } from '../../metadata/prune.js';
import { getAt, type KeyPath, putAt, withExtras } from '../../support/key-paths.js';
import { type Dict, isArray, isPlain, mapValues } from '../../support/objects.js';
import { same } from '../../support/same.js';
import { snapshotsOf } from '../lossless/baseline.js';
import type { LosslessMemory } from '../lossless/write-back.js';
import { fieldSetToNull } from '../patch/field-change.js';
import { deflateIn, fallbackIn } from '../patch/slot.js';
import { type Side, sidesWithin, type Versions } from './side.js';

export const SAME = Symbol('same');

/** What comparing an object's keys needs of the comparison that it is part of. */
export interface ValueComparison {
  readonly run: Run;
  /** The first document is the JSON that the second's instance was read from. */
  readonly isFromSource: boolean;
  /** What a patch must have in a place to turn `before` into `after`, or `SAME`. */
  change(place: Place, before: Side, after: Side, depth: number): unknown;
  /** The JSON of a value that is sent whole, or `FAIL` if it would lose something by that. */
  sendWhole(place: Place, before: Side, after: Side, depth: number): unknown;
  refuse(depth: number, message: string): typeof FAIL;
}

/** Compares two versions of an object key by key, each as the key's owner has it. */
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

  /** The patch for the object, or for one that nested names lead into. It is `{}` where nothing differs. */
  patchFor(holder: Place, given: Side, written: Side, depth: number): Dict {
    const old = contentsOf(given.json, holder) as Dict;
    const now = contentsOf(written.json, holder) as Dict;
    const json = (isPlain(now) && holder.keys?.spelledLike(now, old)) || now;
    const before = { ...given, json: old };
    const after = { ...written, json };
    const patch: Dict = {};
    for (const [keys, place] of partsOf(holder, [...Object.keys(json), ...Object.keys(old)])) {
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
    // The object around nested names is no value, so each of them is removed by itself.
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
    // An instance that is read from the source has the field's default, whose keys may have to go.
    const slot = { place, run, depth, owner };
    const initial = deflateIn(slot, fallbackIn(slot));
    const removals = isPlain(initial) && values.change(place, { json: initial }, after, depth);
    return isPlain(removals) ? withExtras(change, removals) : change;
  }

  /** A flattened or a `rest` field has no key for null, so it is removed by removing each of its own. */
  private spreadChange(place: Place, before: Side, after: Side, depth: number): unknown {
    const field = place.field!;
    if (after.json !== undefined || after.value!() !== undefined) {
      const old = { ...before, json: before.json ?? (field.required ? {} : undefined) };
      return this.fieldChange(place, old, { ...after, json: after.json ?? {} }, depth);
    }
    const patch = mapValues(prune(before.json, place, isHidden) as Dict, () => null);
    const nullable = fieldSetToNull(field, patch);
    if (nullable)
      return this.values.refuse(this.run.enter(depth, locate(nullable, patch)), CANNOT_REMOVE);
    return field.mayLack ? patch : this.values.refuse(depth, CANNOT_UNSET);
  }

  /** An array whose elements are fields is sent whole, if any of them differs. */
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
      if (isUnwritten) putAt(whole, ['items', ...name], deflateIn(slot, side.value!()));
    }
    return whole.items ?? null;
  }
}

/** An object or an array, or an empty one in place of anything else. In an array, null may only keep a place. */
function contentsOf(json: unknown, holder: Place): unknown {
  if (!holder.keys?.isForArray) return isPlain(json) ? json : {};
  const nullAt = (index: number) =>
    placeUnder(holder, index).field?.type.is(null) ? null : undefined;
  return isArray(json) ? json.map((item, index) => item ?? nullAt(index)) : [];
}

/** The places that these keys of an object lead to, each once, with its name. */
function partsOf(holder: Place, keys: string[]): [KeyPath, Place][] {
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

/** True if the object has the field under an earlier one of its names too, so that this key is never read. */
function isUnreadCopy(keys: KeyPath, { field }: Place, json: Dict): boolean {
  const own = field && field.names.length > 1 && locate(field, json);
  return !!own && getAt(json, own) !== undefined && !same([...own], keys);
}

export const CANNOT_REMOVE =
  'a merge patch cannot remove this key, since null would set it to null';
export const CANNOT_UNSET = 'a merge patch cannot unset this field, since it is not optional';
export const CANNOT_REPLACE =
  'a merge patch cannot replace this array, since a hidden field lies in it';
