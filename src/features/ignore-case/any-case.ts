import { type AnyCase, canHold, getAt, type KeyPath } from '../../support/key-paths.js';
import { type Dict, get } from '../../support/objects.js';

/** Keys come from the input, so only so many, and only short ones, are remembered. */
const MAX_REMEMBERED = 5000;
const MAX_LENGTH = 100;

const folded = new Map<string, string>();

/** The same text for each spelling of a key. Upper case comes first, since ſ is an s only that way. */
export function fold(key: string): string {
  let result = folded.get(key);
  if (result !== undefined) return result;
  result = key.toUpperCase().toLowerCase();
  if (folded.size === MAX_REMEMBERED) folded.clear();
  if (key.length <= MAX_LENGTH) folded.set(key, result);
  return result;
}

/** The keys of an object that are spellings of `key`. */
export function spellingsOf(object: unknown, key: string | number): (string | number)[] {
  if (!canHold(object, key)) return [];
  if (typeof key === 'number') return [key];
  const wanted = fold(key);
  return Object.keys(object).filter((each) => fold(each) === wanted && object[each] !== undefined);
}

/** Of several spellings, the first that leads to a value is chosen. */
function spell(object: unknown, [first, ...rest]: KeyPath): KeyPath {
  const ways = spellingsOf(object, first!).map((key) =>
    rest.length > 0 ? [key, ...spell(get(object as Dict, key as string), rest)] : [key],
  );
  const whole = ways.length > 1 && ways.find((keys) => getAt(object, keys) != null);
  return whole || (ways[0] ?? [first!, ...rest]);
}

export const ANY_CASE: AnyCase = { fold, matches: (a, b) => fold(a) === fold(b), spell };
