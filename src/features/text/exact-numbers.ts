import { perform } from '../../calls/perform.js';
import type { Settings } from '../../calls/settings.js';
import type { Run } from '../../engine/run.js';
import { hiddenSlot, hide } from '../../support/hidden-slot.js';
import { type Dict, hasOwnProperty, isArray, isObject, put } from '../../support/objects.js';
import { Spelled } from '../../support/spelled.js';
import { bareNumbers, type Digits } from '../../types/bare-numbers.js';
import { hasTooManyDigits, TOO_LONG, TOO_MANY_DIGITS } from '../../types/numbers.js';
import { isLongInteger, markCarefully, markQuickly, mayHoldLongInteger } from './mark-numbers.js';
import { chooseMark } from './marks.js';

/** Under `lossless`, on a parsed array or object: the original text of its numbers, by key. */
export const spellings = hiddenSlot<Map<string, string>>();

/**
 * Parses like `JSON.parse`, but returns a bigint for each integer past 2^53. It also records the
 * original text of numbers, where `lossless` or the type needs it.
 */
export function parseExactly(text: string, settings: Settings): unknown {
  const withSpellings = !!settings.mode.options.lossless || !!bareNumbers.get(settings);
  const isLoneNumber = /^\s*[-\d]/.test(text);
  if (!withSpellings && !isLoneNumber && !mayHoldLongInteger(text)) return JSON.parse(text);

  const mark = chooseMark(text);
  let marked = isLoneNumber ? undefined : markQuickly(text, mark, withSpellings);
  if (marked?.length === text.length) return JSON.parse(text);
  let json = marked && parseIfValid(marked);
  if (json === undefined) {
    // This throws if the text itself is invalid, and not only the marked copy.
    JSON.parse(text);
    marked = markCarefully(text, mark, withSpellings);
    json = JSON.parse(marked);
  }
  return perform((value, run) => new Reviver(mark, run, settings).revive(value), json, settings);
}

function parseIfValid(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Replaces marked strings with numbers, in place, since nothing else holds the parsed tree. */
class Reviver {
  private readonly keepsSpellings: boolean;
  private readonly keepsDigits: boolean;

  constructor(
    private readonly mark: string,
    private readonly run: Run,
    settings: Settings,
  ) {
    this.keepsSpellings = !!settings.mode.options.lossless;
    this.keepsDigits = !!bareNumbers.get(settings);
  }

  /** Returns the JSON with its numbers restored, and stores their digits if the call needs them. */
  revive(json: unknown): unknown {
    const root: Dict = { '': json };
    const digits = this.visit(root, '', json, 0);
    bareNumbers.get(this.run.settings)?.keep(root[''], digits);
    return root[''];
  }

  /**
   * Restores the numbers in `item`, which is `holder[key]` at `depth`. Returns their digits, if
   * kept.
   */
  private visit(holder: Dict, key: string | number, item: unknown, depth: number): Digits {
    const isMarked =
      typeof item === 'string' && item[0] === this.mark[0] && item.startsWith(this.mark);
    if (!isMarked && !isObject(item)) return undefined;
    if (depth > 0) this.run.path[depth - 1] = key;
    if (isMarked) return this.putNumber(holder, key as string, item.slice(this.mark.length), depth);
    if (this.run.shouldStop(undefined, depth)) return undefined;
    if (depth >= this.run.maxDepth) return void this.run.tooDeep(item, depth);
    return isArray(item) ? this.visitArray(item, depth) : this.visitObject(item as Dict, depth);
  }

  private visitArray(items: unknown[], depth: number): Digits {
    let all: Digits[] | undefined;
    for (let index = 0; index < items.length; index++) {
      const digits = this.visit(items as unknown as Dict, index, items[index], depth + 1);
      if (digits !== undefined) (all ??= [])[index] = digits;
    }
    return all;
  }

  private visitObject(object: Dict, depth: number): Digits {
    let all: Record<string, Digits> | undefined;
    for (const key in object) {
      if (!hasOwnProperty.call(object, key)) continue;
      const digits = this.visit(object, key, object[key], depth + 1);
      if (digits !== undefined) put((all ??= {}), key, digits);
    }
    return all;
  }

  /**
   * Stores the number or bigint for `token` in `holder[key]`. Returns its digits, if they are kept.
   */
  private putNumber(holder: Dict, key: string, token: string, depth: number): Digits {
    const isLong = isLongInteger(token);
    if (isLong && hasTooManyDigits(token))
      return void this.run.fail(depth, 'limit', TOO_MANY_DIGITS, TOO_LONG);
    const number = isLong ? BigInt(token) : Number(token);
    // It is the holder's own property already, so even `__proto__` is only assigned.
    holder[key] = number;
    if (this.keepsSpellings && (isLong || String(number) !== token))
      keepSpelling(holder, key, token);
    return this.keepsDigits && !isLong ? new Spelled(token, number) : undefined;
  }
}

/** Records the original text of the number in `holder[key]`. */
function keepSpelling(holder: Dict, key: string, token: string): void {
  const kept = spellings.get(holder) ?? hide(spellings, holder, new Map<string, string>());
  kept.set(String(key), token);
}
