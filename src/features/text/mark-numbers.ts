import { DIGITS } from '../../types/numbers.js';

// Puts quotes and a mark around the numbers in JSON text that a double could change.

const BEFORE = String.raw`[:,[\s]`;
const AFTER = String.raw`(?=\s*[,\]}])`;

// Fifteen digits always fit a double. They are written out one by one, ahead of the lookbehind,
// because the regex engine then skips ahead and is several times faster.
const LONG_INTEGER = String.raw`[-1-9]${'\\d'.repeat(15)}(?<=${BEFORE}(?!-0).{16})\d*`;

/**
 * Matches the numbers that a double may print differently: 1.50, 0.0000001, 1e3, -0, and those of
 * 16 digits, which have at least eight on one side of the point.
 */
const SPELLED = [
  String.raw`-?(?:0|[1-9]\d*)(?:\.\d*0|\.0{6}\d+|\.\d{8,}|(?:\.\d+)?[eE][+-]?\d+)`,
  '-0',
  String.raw`-?[1-9]\d{7,}(?:\.\d+|\d{8})`,
].join('|');

const LONG_INTEGERS = new RegExp(LONG_INTEGER + AFTER, 'g');
const SPELLED_NUMBERS = new RegExp(`(${BEFORE})(${SPELLED})${AFTER}`, 'g');

/**
 * Marks long integers, and with `withSpellings` each number that a double may print differently, in
 * one regex replacement. It does not skip strings, but a match within one makes the text invalid
 * JSON. So if the result parses, it is correct.
 */
export function markQuickly(text: string, mark: string, withSpellings: boolean): string {
  return withSpellings
    ? text.replace(SPELLED_NUMBERS, `$1"${mark}$2"`)
    : text.replace(LONG_INTEGERS, `"${mark}$&"`);
}

/** Like `markQuickly`, but skips strings. It is slower, and correct for any valid JSON. */
export function markCarefully(text: string, mark: string, withSpellings: boolean): string {
  let inString = false;
  return text.replace(/\\.|"|-?\d[\d.eE+-]*/g, (token) => {
    if (token === '"') inString = !inString;
    if (inString || token === '"') return token;
    const isMarked = isLongInteger(token) || (withSpellings && String(Number(token)) !== token);
    return isMarked ? `"${mark}${token}"` : token;
  });
}

/** True if the number's text is an integer outside the safe range of a double. */
export const isLongInteger = (token: string): boolean =>
  token.length >= 16 &&
  DIGITS.test(token) &&
  (token.length > 17 || !Number.isSafeInteger(Number(token)));

/** True if JSON text may have an integer of 16 digits or more in an array or object. */
export const mayHoldLongInteger = (text: string): boolean => text.search(LONG_INTEGERS) >= 0;
