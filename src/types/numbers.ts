import { Form } from '../engine/form.js';
import { runExtra } from '../engine/run.js';
import type { LimitDetails } from '../support/details.js';
import { hint } from '../support/hints.js';
import { ROUNDED, scalar } from './scalars.js';

/** Reading digits into a bigint takes more than linear time, so their number is limited. */
export const MAX_DIGITS = 4300;
export const TOO_MANY_DIGITS = `an integer may have at most ${MAX_DIGITS} digits`;

export const TOO_LONG: LimitDetails = { reason: 'digits', max: MAX_DIGITS };

export const hasTooManyDigits = (integer: string): boolean =>
  integer.length > MAX_DIGITS + Number(integer[0] === '-');

/** Set once a call has met a number that `JSON.stringify` cannot write. */
export const holdsExactNumbers = runExtra<boolean>();

/** Set on a run whose result is about to become text, and so may hold a `Spelled`. */
export const writesText = /* @__PURE__ */ runExtra<boolean>();

const MAX_SAFE = 9_007_199_254_740_991n;

export const DIGITS = /^-?\d+$/;
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

const matchDecimal = (value: unknown) =>
  typeof value === 'string' ? DECIMAL.exec(value.trim()) : null;

/** The integer that decimal text stands for exactly, if it stands for one. */
function exactInteger(value: unknown): bigint | undefined {
  const match = matchDecimal(value);
  if (!match) return undefined;
  const [, sign, whole = '', fraction = '', exponent = 0] = match;
  const point = Math.max(whole.length + Number(exponent), 0);
  const digits = whole + fraction;
  if (point > MAX_DIGITS || /[1-9]/.test(digits.slice(point))) return undefined;
  return BigInt(`${sign}0${digits.padEnd(point, '0').slice(0, point)}`);
}

/** Digits that a double holds exactly, as most text for a number is. */
const isShortInteger = (value: unknown) => typeof value === 'string' && /^\d{1,15}$/.test(value);

export function numberFromText(value: unknown): number | undefined {
  if (isShortInteger(value)) return Number(value);
  const match = matchDecimal(value);
  const result = match ? Number(value) : NaN;
  if (!match || !Number.isFinite(result)) return undefined;
  const rounds = !match[3] && !match[4] && BigInt(result) !== exactInteger(value);
  return rounds ? undefined : result;
}

function safe(value: unknown): number | undefined {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : undefined;
}

/** A number where that is exact, and otherwise the bigint. */
export const narrowInteger = (value: bigint): number | bigint =>
  value > MAX_SAFE || value < -MAX_SAFE ? value : Number(value);

const isUnsafe = (value: unknown) =>
  (typeof value === 'bigint' || Number.isInteger(value)) && safe(value) === undefined;

export const number = scalar({
  kind: 'number',
  primitive: true,
  expected: 'a number',
  form: Form.number,
  inline: 'typeof x === "number" && x - x === 0',
  is: Number.isFinite,
  // JSON text gives a bigint for an integer past 2^53. A Number field rounds it, as JSON.parse does.
  read: (value) => (isUnsafe(value) && isFinite(Number(value)) ? Number(value) : undefined),
  coerce: numberFromText,
});

export const int = scalar({
  kind: 'int',
  primitive: true,
  narrows: number,
  expected: 'an integer',
  form: Form.number,
  inline: 'Number.isSafeInteger(x)',
  is: Number.isSafeInteger,
  coerce: (value) => (isShortInteger(value) ? Number(value) : safe(exactInteger(value))),
  remark: (value) => isUnsafe(value) && hint('past 2^53 it needs a BigInt field'),
});

export const bigintAs = (wire: 'string' | 'number') =>
  scalar<bigint>({
    kind: 'bigint',
    wire,
    expected: 'an integer',
    form: Form.number | Form.string,
    is: (value) => typeof value === 'bigint',
    read(value, run, depth) {
      if (Number.isSafeInteger(value)) return BigInt(value as number);
      if (typeof value !== 'string' || !DIGITS.test(value)) return undefined;
      return hasTooManyDigits(value)
        ? run.fail(depth, 'limit', TOO_MANY_DIGITS, TOO_LONG)
        : BigInt(value);
    },
    coerce: exactInteger,
    remark: (value) => isUnsafe(value) && ROUNDED,
    write(value, run) {
      if (wire === 'string') return String(value);
      const integer = narrowInteger(value);
      if (integer === value) holdsExactNumbers.set(run, true);
      return integer;
    },
  });
