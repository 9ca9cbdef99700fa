import { defaults } from '../../calls/settings.js';
import { type Converter, type Mode, narrow } from '../../engine/converter.js';
import { cached } from '../../support/cache.js';
import { type Dict, get, isArray, isPlain } from '../../support/objects.js';
import { same } from '../../support/same.js';
import { keyWriter } from '../../types/keys.js';

const fingerprint = (value: unknown) =>
  JSON.stringify(value, (_, item: unknown) => (typeof item === 'bigint' ? `${item}n` : item));

/** For each element of `now`, the index in `before` of the one that it is, or was edited from. */
function align(before: unknown[], now: unknown[]): (number | undefined)[] {
  const stayed = (index: number) => before.length === now.length && same(before[index], now[index]);
  // Filled from the end, so that `pop` gives the earliest.
  const free = new Map<string, number[]>();
  for (let index = before.length; index--;) {
    if (!stayed(index)) cached(free, fingerprint(before[index]), () => []).push(index);
  }
  const matches = now.map((item, index) =>
    stayed(index) ? index : free.get(fingerprint(item))?.pop(),
  );
  const left = [...free.values()].flat().sort((a, b) => b - a);
  return matches.map((index) => index ?? left.pop());
}

/** For each key as it is written, how `raw` spells it. */
function spellingsIn(raw: Dict, keys: Converter, mode: Mode): Map<string, string> {
  const written = keyWriter(keys, mode, defaults);
  return new Map(Object.keys(raw).map((key) => [written(key), key]));
}

/**
 * A three-way merge. `raw` came in and deflated to `before`; the value now deflates to `now`.
 * Gives `now`, with each part that has not changed spelled as it was in `raw`.
 */
export function reconcile(
  type: Converter | undefined,
  raw: unknown,
  before: unknown,
  now: unknown,
  mode: Mode,
): unknown {
  if (raw !== undefined && same(before, now)) return raw;
  // An instance has no elements here: it has its own memory, and has done this itself.
  const { element, keys } = type ? narrow(type, raw, mode) : {};
  if (element && isArray(raw) && isArray(before) && isArray(now) && raw.length === before.length) {
    return align(before, now).map((was, index) =>
      was === undefined
        ? now[index]
        : reconcile(element(index), raw[was], before[was], now[index], mode),
    );
  }
  if (element && isPlain(raw) && isPlain(before) && isPlain(now)) {
    const spellings = keys && spellingsIn(raw, keys, mode);
    const entries = Object.entries(now).map(([key, item]) => {
      const spelled = spellings?.get(key) ?? key;
      return [spelled, reconcile(element(key), get(raw, spelled), get(before, key), item, mode)];
    });
    return Object.fromEntries(entries);
  }
  return now;
}
