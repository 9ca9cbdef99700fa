import type { Run } from '../../engine/run.js';
import { hiddenSlot, hide } from '../../support/hidden-slot.js';
import { type Dict, put } from '../../support/objects.js';
import { Spelled } from '../../support/spelled.js';
import { bareNumbers } from '../../types/bare-numbers.js';
import { MAX_DIGITS, TOO_MANY_DIGITS } from '../../types/numbers.js';
import { treeWalker, visitJSON } from '../../types/tree-walker.js';

// JSON.parse and JSON.stringify know only doubles. Numbers that a double would change cross them
// as marked strings, so that the engine still does all the parsing and writing.

/** On a parsed array or object: the spellings of its numbers, by key. */
export const spellings = hiddenSlot<Map<string, string>>();

/** Random, so that no string in the data can pass for a number. */
const newMark = () => `#${Math.random()}${Math.random()}#`;

// Fifteen digits always fit a double. Fractions, hashes and ids in quotes are the usual longer runs.
// The digits are spelled out, because the engine then skips ahead and is several times quicker.
const LONG_RUN = new RegExp(`[^\\w."]${'\\d'.repeat(16)}`);

/** Could the text hold an integer past 2^53? */
export const mayHoldLongInteger = (text: string) => /^\d{16}/.test(text) || LONG_RUN.test(text);

/** Could the text hold a bare number that a double prints otherwise, such as 1.50, 1e3 or -0? */
export const mayHoldSpelling = (text: string) => /(?:^|[:,[\s])(?:-0|-?\d+[.eE])/.test(text);

/** Parses valid JSON, with a bigint for each integer past 2^53. Gives undefined if there is no need. */
export function parseExactly(text: string, run: Run, withSpellings?: boolean): unknown {
  const mark = newMark();
  const isLong = (token: string) => /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token));
  let inString = false;
  const marked = text.replace(/\\.|"|-?\d[\d.eE+-]*/g, (token) => {
    if (token === '"') inString = !inString;
    if (inString || token === '"') return token;
    return isLong(token) || (withSpellings && String(Number(token)) !== token)
      ? `"${mark}${token}"`
      : token;
  });
  if (marked.length === text.length) return undefined;

  const bare = bareNumbers.get(run.settings);
  const revive = treeWalker((value, _, depth, holder) => {
    if (typeof value !== 'string' || !value.startsWith(mark)) return visitJSON(value, run, depth);
    const token = value.slice(mark.length);
    if (isLong(token) && token.replace('-', '').length > MAX_DIGITS)
      return run.fail(depth, 'limit', TOO_MANY_DIGITS);
    const number = isLong(token) ? BigInt(token) : Number(token);
    bare?.add(token, run, depth);
    if (!holder) return number;
    // Set in place: the tree is ours, and a copy would not have the spellings.
    const key = String(run.path[depth - 1]);
    put(holder as Dict, key, number);
    (spellings.get(holder) ?? hide(spellings, holder, new Map<string, string>())).set(key, token);
    return value;
  });
  return revive(JSON.parse(marked), run, 0);
}

/** As `JSON.stringify`, with bigints and spelled numbers as bare digits. */
export function stringifyExactly(json: unknown, space?: number | string): string {
  const mark = newMark();
  function replace(this: Dict, key: string, value: unknown) {
    // From the holder, since programs give BigInt a toJSON of their own.
    const original = this[key];
    if (typeof original === 'bigint') return mark + original;
    return original instanceof Spelled ? mark + original.text : value;
  }
  return JSON.stringify(json, replace, space).replace(new RegExp(`"${mark}([^"]*)"`, 'g'), '$1');
}
