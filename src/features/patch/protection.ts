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
import { currentJSON, fallbackIn, type Slot, tryInflating } from './slot.js';

// A value that is made anew starts with none of the old one's protected fields.

export const holdsProtected = /* @__PURE__ */ cachedByType(
  (type, mode) => !!findField(type, mode, ({ isProtected }) => isProtected),
);

/**
 * The first protected field that would change, if the slot's value were removed or made anew from `raw`.
 * A list or a scalar is a whole new value, and so is an instance of another class.
 */
export function findResetField(slot: Slot, raw: unknown): BoundField | undefined {
  const { place } = slot;
  if (slot.isInArray || !holdsProtected(place.type, place.scope.mode) || !isObject(slot.value()))
    return;
  const made = raw === undefined ? raw : tryInflating(slot, raw);
  if (made !== undefined && !isObject(raw)) return;
  const isFilledIn = made === undefined && (!place.field?.optional || place.field.builds);
  const now = isFilledIn ? fallbackIn(slot) : made;
  return new ResetSearch(slot).inValues(place, slot.value(), place, now);
}

/** Goes through an old value and a new one side by side. */
class ResetSearch {
  private readonly seen = new Set<unknown>();

  constructor(private readonly slot: Slot) {}

  inValues(oldPlace: Place, old: unknown, place: Place, now: unknown): BoundField | undefined {
    if (old === now || !isObject(old) || !isObject(now) || this.seen.has(old)) return undefined;
    this.seen.add(old);
    const [before, after] = [this.contentAt(oldPlace, old), this.contentAt(place, now)];
    if (before.keys && after.keys) return this.inFields(before, after);
    if (before.type.kind !== 'record' || after.type.kind !== 'record') return undefined;
    const entries = entriesOfHeld(after, this.slot.run.settings);
    for (const [key, item] of Object.entries(entriesOfHeld(before, this.slot.run.settings))) {
      const found = this.inValues(
        placeUnder(before, key),
        item,
        placeUnder(after, key),
        get(entries, key),
      );
      if (found) return found;
    }
    return undefined;
  }

  private inFields(before: Held, after: Held): BoundField | undefined {
    const isSameClass = isSameReader(before, after) && !before.scope.partial;
    for (const field of before.keys!.fields()) {
      const other = after.keys!.fields().find(({ key }) => key === field.key);
      if (!other || field.computed || field.builds) continue;
      const read = ({ value }: Held) =>
        this.slot.run.tryQuietly(() => get(value as Dict, field.key));
      const jsonOf = (held: Held) =>
        currentJSON({ ...this.slot, place: placeOf(field), value: () => read(held) });
      if (isSameClass && field.isProtected && !same(jsonOf(before), jsonOf(after))) return field;
      const found = this.inValues(placeOf(field), read(before), placeOf(other), read(after));
      if (found) return found;
    }
    return undefined;
  }

  private contentAt(place: Place, value: unknown): Held {
    const held = heldAt(place, value, this.slot.run, this.slot.depth);
    const name = held.keys?.contentName;
    return name ? this.contentAt(placeUnder(held, name[0]!), held.value) : held;
  }
}
