import { DIGITS } from '../../types/numbers.js';

// Puts quotes and a mark around the numbers in JSON text that a double could change.

const BEFORE = String.raw`[:,[\s]`;
const AFTER = String.raw`(?=\s*[,\]}])`;

// Fifteen digits always fit a double. They are spelled out, and come before the look at what precedes
// them, because the engine then skips ahead and is several times quicker.
const LONG_INTEGER = String.raw`[-1-9]${'\\d'.repeat(15)}(?<=${BEFORE}(?!-0).{16})\d*`;

/**
 * The numbers that a double may print otherwise: 1.50, 0.0000001, 1e3, -0, and those of 16 digits, which
 * have at least eight on one side of the point.
 */
const SPELLED = [
  String.raw`-?(?:0|[1-9]\d*)(?:\.\d*0|\.0{6}\d+|\.\d{8,}|(?:\.\d+)?[eE][+-]?\d+)`,
  '-0',
  String.raw`-?[1-9]\d{7,}(?:\.\d+|\d{8})`,
].join('|');

const LONG_INTEGERS = new RegExp(LONG_INTEGER + AFTER, 'g');
const SPELLED_NUMBERS = new RegExp(`(${BEFORE})(${SPELLED})${AFTER}`, 'g');

/**
 * One native search, which does not know where strings are. A quote that it puts within one is followed
 * by the mark, which is never valid JSON. So if the result can be parsed, it is right.
 */
export function markQuickly(text: string, mark: string, withSpellings: boolean): string {
  return withSpellings
    ? text.replace(SPELLED_NUMBERS, `$1"${mark}$2"`)
    : text.replace(LONG_INTEGERS, `"${mark}$&"`);
}

/** The same for any valid JSON, string by string. */
export function markCarefully(text: string, mark: string, withSpellings: boolean): string {
  let inString = false;
  return text.replace(/\\.|"|-?\d[\d.eE+-]*/g, (token) => {
    if (token === '"') inString = !inString;
    if (inString || token === '"') return token;
    const isMarked = isLongInteger(token) || (withSpellings && String(Number(token)) !== token);
    return isMarked ? `"${mark}${token}"` : token;
  });
}

/** Is this number an integer past 2^53? */
export const isLongInteger = (token: string): boolean =>
  token.length >= 16 &&
  DIGITS.test(token) &&
  (token.length > 17 || !Number.isSafeInteger(Number(token)));

export const mayHoldLongInteger = (text: string): boolean => text.search(LONG_INTEGERS) >= 0;
