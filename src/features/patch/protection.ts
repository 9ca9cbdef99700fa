import { cachedByType, type Reader } from '../../engine/converter.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { findField } from '../../metadata/find-field.js';
import { type Dict, get, isMap, isObject, isPlain } from '../../support/objects.js';
import { same } from '../../support/same.js';
import { type Held, heldAt, isSameReader, placeOf, placeUnder } from '../layout/places.js';
import { entriesAsObject } from './entries.js';
import { deflateIn, type Slot } from './slot.js';

// A value that is made anew starts with none of the old one's protected fields. So a patch that would
// put a new instance in the place of one of the same class is refused, if one of those would differ.

export const holdsProtected = /* @__PURE__ */ cachedByType(
  (type, mode) => !!findField(type, mode, ({ isProtected }) => isProtected),
);

/** The first protected field that has another value within the slot's new value than within `old`. */
export function findResetField(
  slot: Slot,
  old: unknown,
  exempt: Set<unknown>,
): BoundField | undefined {
  const { run, depth } = slot;
  const seen = new Set(exempt);
  const read = (self: unknown, key: string) =>
    run.quietly(() => run.attempt(depth, 'coercion', () => get(self as Dict, key)));

  function contentOf(place: Reader, value: unknown): Held {
    const held = heldAt(place, value, run, depth);
    const [name] = held.keys?.namesOf('content') ?? [];
    return name ? contentOf(placeUnder(held, name[0]!), held.value) : held;
  }

  function differs(field: BoundField, before: unknown, after: unknown): boolean {
    const deflate = (value: unknown) => deflateIn({ ...slot, place: placeOf(field) }, value);
    return !same(deflate(before), deflate(after));
  }

  function search(places: [Reader, Reader], values: unknown[]): BoundField | undefined {
    if (values[0] === values[1] || seen.has(values[0]) || !values.every(isObject)) return;
    seen.add(values[0]);
    const [before, after] = places.map((place, at) => contentOf(place, values[at])) as [Held, Held];
    if (before.value === after.value) return;
    if (before.keys && after.keys) return searchFields(before, after);
    const [olds, news] = [before, after].map(entriesByKey) as [Dict, Dict];
    for (const key of Object.keys(olds)) {
      const found = search(
        [placeUnder(before, key), placeUnder(after, key)],
        [olds[key], get(news, key)],
      );
      if (found) return found;
    }
    return undefined;
  }

  function searchFields(before: Held, after: Held): BoundField | undefined {
    const isSameClass = isSameReader(before, after) && !before.scope.partial;
    const newFields = new Map(after.keys!.fields().map((field) => [field.key, field]));
    for (const field of before
      .keys!.fields()
      .filter(({ computed, builds }) => !computed && !builds)) {
      const [old, now] = [read(before.value, field.key), read(after.value, field.key)];
      if (isSameClass && field.isProtected && differs(field, old, now)) return field;
      const other = newFields.get(field.key);
      const found = other && search([placeOf(field), placeOf(other)], [old, now]);
      if (found) return found;
    }
    return undefined;
  }

  const entriesByKey = (held: Held): Dict =>
    held.type.container && (isPlain(held.value) || isMap(held.value))
      ? entriesAsObject(held.value, held, {}, run)
      : {};

  return search([slot.place, slot.place], [old, slot.value()]);
}
