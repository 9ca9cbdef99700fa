import { defaults } from '../../calls/settings.js';
import { type Converter, isMappedInstance, type Mode, narrow } from '../../engine/converter.js';
import { entriesOfHeld } from '../../metadata/places.js';
import { cached } from '../../support/cache.js';
import { type Dict, get, isArray, isObject, isPlain, mapValues } from '../../support/objects.js';
import { same } from '../../support/same.js';
import { opaque } from '../../types/stand-ins.js';
import { layersOfValue, typeOfValue } from '../../types/type-of-value.js';
import { typeHoldsHidden } from './hidden.js';

const toMatchKey = (value: unknown) =>
  JSON.stringify(value, (_, item: unknown) => (typeof item === 'bigint' ? `${item}n` : item));

/** Returns, for each element of `now`, the index in `before` of an equal one, or else of the next unmatched one. */
function matchElements(before: unknown[], now: unknown[]): (number | undefined)[] {
  const stayed = (index: number) => before.length === now.length && same(before[index], now[index]);
  // Filled from the end, so that `pop` gives the earliest.
  const free = new Map<string, number[]>();
  for (let index = before.length; index--;) {
    if (!stayed(index)) cached(free, toMatchKey(before[index]), () => []).push(index);
  }
  const matches = now.map((item, index) =>
    stayed(index) ? index : free.get(toMatchKey(item))?.pop(),
  );
  const left = [...free.values()].flat().sort((a, b) => b - a);
  return matches.map((index) => index ?? left.pop());
}

/** One value's versions: the input `raw`, its first deflation `before`, the current `value`, and its JSON `now`. */
export interface Versions {
  raw: unknown;
  before: unknown;
  now: unknown;
  value: unknown;
}

/** A three-way merge: returns `now`, with each unchanged part taken from `raw` unless it may hold hidden keys. */
export function reconcile(declared: Converter, versions: Versions, modes: Mode[]): unknown {
  const { raw, before, now, value } = versions;
  // `modes` are those of the write and of the read, either of which may hide something.
  const mode = modes[0]!;
  const isChosen = isObject(value) && layersOfValue(declared, value).some(({ choice }) => choice);
  const type = isChosen ? typeOfValue(declared, value) : declared;
  // Only a container is sure to have been read by the member that it is now written by.
  const source = type.container ? type : declared;
  const mayHide = isObject(raw) && modes.some((each) => typeHoldsHidden(source, each));
  if (raw !== undefined && !mayHide && same(before, now)) return raw;
  // An instance has its own memory, so its JSON is already reconciled.
  const container = narrow(type, raw, mode);
  if (!container.element || !isObject(value) || isMappedInstance(value, mode)) return now;

  const entriesOf = (of: unknown) =>
    entriesOfHeld({ type: container, scope: { mode }, value: of }, defaults, raw as Dict);
  const values = isObject(raw) ? entriesOf(value) : {};
  const within = (key: string | number, parts: Omit<Versions, 'value'>) =>
    reconcile(container.element!(key) ?? opaque, { ...parts, value: get(values, `${key}`) }, modes);

  if (isArray(raw) && isArray(before) && isArray(now) && raw.length === before.length) {
    return matchElements(before, now).map((was, index) =>
      was === undefined
        ? now[index]
        : within(index, { raw: raw[was], before: before[was], now: now[index] }),
    );
  }
  if (!isPlain(raw) || !isPlain(before) || !isPlain(now)) return now;
  const olds = entriesOf(before);
  return mapValues(entriesOf(now), (item, key) =>
    within(key, { raw: get(raw, key), before: get(olds, key), now: item }),
  );
}
