import { type AnyCase, canHold, getAt, type KeyPath } from '../../support/key-paths.js';
import { type Dict, get } from '../../support/objects.js';

/** The cache is limited in size and in key length, since its keys come from the input. */
const MAX_CACHED_KEYS = 5000;
const MAX_LENGTH = 100;

const folded = new Map<string, string>();

/** Returns a key's case-folded form. It converts to upper case first, since only that maps ſ to s. */
export function fold(key: string): string {
  let result = folded.get(key);
  if (result !== undefined) return result;
  result = key.toUpperCase().toLowerCase();
  if (folded.size === MAX_CACHED_KEYS) folded.clear();
  if (key.length <= MAX_LENGTH) folded.set(key, result);
  return result;
}

/**
 * Returns the keys of an object that match `key` in any letter case, and whose values are defined.
 */
export function keysMatchingAnyCase(object: unknown, key: string | number): (string | number)[] {
  if (!canHold(object, key)) return [];
  if (typeof key === 'number') return [key];
  const wanted = fold(key);
  return Object.keys(object).filter((each) => fold(each) === wanted && object[each] !== undefined);
}

/** Returns a key path as the object spells it. Of several spellings, the first with a value wins. */
function spellPathAsIn(object: unknown, [first, ...rest]: KeyPath): KeyPath {
  const ways = keysMatchingAnyCase(object, first!).map((key) =>
    rest.length > 0 ? [key, ...spellPathAsIn(get(object as Dict, key as string), rest)] : [key],
  );
  const whole = ways.length > 1 && ways.find((keys) => getAt(object, keys) != null);
  return whole || (ways[0] ?? [first!, ...rest]);
}

/** The rule that marks a key path as case-insensitive. */
export const ANY_CASE: AnyCase = {
  fold,
  matches: (a, b) => fold(a) === fold(b),
  spell: spellPathAsIn,
};
