import { cachedByType } from '../../engine/converter.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { findField } from '../../metadata/find-field.js';
import {
  entriesOfHeld,
  type Held,
  heldAt,
  isSameReader,
  type Place,
  placeOf,
  placeUnder,
} from '../../metadata/places.js';
import { type Dict, get, isObject } from '../../support/objects.js';
import { same } from '../../support/same.js';
import { currentJSON, tryFallback, type Slot, tryInflating } from './slot.js';

/** True if the type has a protected field at any depth, which replacing its value could reset. */
export const holdsProtected = /* @__PURE__ */ cachedByType(
  (type, mode) => !!findField(type, mode, ({ isProtected }) => isProtected),
);

/**
 * Finds the first protected field that would change if the slot's value were removed, or inflated anew from `raw`.
 * A list, a scalar or an instance of another class counts as a whole new value, and resets nothing.
 */
export function findResetField(slot: Slot, raw: unknown): BoundField | undefined {
  const { place } = slot;
  if (slot.isInArray || !holdsProtected(place.type, place.scope.mode) || !isObject(slot.value()))
    return;
  const made = raw === undefined ? raw : tryInflating(slot, raw);
  if (made !== undefined && !isObject(raw)) return;
  const isFilledIn = made === undefined && (!place.field?.optional || place.field.builds);
  const now = isFilledIn ? tryFallback(slot) : made;
  return new ResetSearch(slot).searchValues(place, slot.value(), place, now);
}

/** Walks an old value and its replacement side by side, to find a protected field that differs. */
class ResetSearch {
  private readonly seen = new Set<unknown>();

  constructor(private readonly slot: Slot) {}

  searchValues(oldPlace: Place, old: unknown, place: Place, now: unknown): BoundField | undefined {
    if (old === now || !isObject(old) || !isObject(now) || this.seen.has(old)) return undefined;
    this.seen.add(old);
    const [before, after] = [this.unwrapEnvelopes(oldPlace, old), this.unwrapEnvelopes(place, now)];
    if (before.keys && after.keys) return this.searchFields(before, after);
    if (before.type.kind !== 'record' || after.type.kind !== 'record') return undefined;
    const entries = entriesOfHeld(after, this.slot.run.settings);
    for (const [key, item] of Object.entries(entriesOfHeld(before, this.slot.run.settings))) {
      const found = this.searchValues(
        placeUnder(before, key),
        item,
        placeUnder(after, key),
        get(entries, key),
      );
      if (found) return found;
    }
    return undefined;
  }

  private searchFields(before: Held, after: Held): BoundField | undefined {
    const isSameClass = isSameReader(before, after) && !before.scope.partial;
    for (const field of before.keys!.fields()) {
      const other = after.keys!.fields().find(({ key }) => key === field.key);
      if (!other || field.computed || field.builds) continue;
      const read = ({ value }: Held) =>
        this.slot.run.tryQuietly(() => get(value as Dict, field.key));
      const jsonOf = (held: Held) =>
        currentJSON({ ...this.slot, place: placeOf(field), value: () => read(held) });
      if (isSameClass && field.isProtected && !same(jsonOf(before), jsonOf(after))) return field;
      const found = this.searchValues(placeOf(field), read(before), placeOf(other), read(after));
      if (found) return found;
    }
    return undefined;
  }

  private unwrapEnvelopes(place: Place, value: unknown): Held {
    const held = heldAt(place, value, this.slot.run, this.slot.depth);
    const name = held.keys?.contentName;
    return name ? this.unwrapEnvelopes(placeUnder(held, name[0]!), held.value) : held;
  }
}
