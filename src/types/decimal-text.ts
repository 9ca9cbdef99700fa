import { MAX_DIGITS } from './numbers.js';

/** JSON's own grammar for a number, so that such text can be written bare. */
export const DECIMAL_TEXT = /^(-?)(0|[1-9]\d*)(?:\.(\d+))?(?:[eE]([+-]?\d+))?$/;

export const NO_EXPONENT = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;

/** Would it take more than `MAX_DIGITS` to write without an exponent? */
export function isTooLong(text: string): boolean {
  const [, , whole = '', fraction = '', exponent = 0] = DECIMAL_TEXT.exec(text)!;
  return whole.length + fraction.length + Math.abs(Number(exponent)) > MAX_DIGITS;
}

/** The same digits with no exponent: "1.5e-7" gives "0.00000015". */
export function withoutExponent(text: string): string {
  if (NO_EXPONENT.test(text)) return text;
  const [, sign, whole = '', fraction = '', exponent] = DECIMAL_TEXT.exec(text)!;
  if (exponent === undefined) return text;
  const point = whole.length + Number(exponent);
  const leadingZeros = Math.max(1 - point, 0);
  const digits = '0'.repeat(leadingZeros) + (whole + fraction).padEnd(point, '0');
  const before = digits.slice(0, point + leadingZeros).replace(/^0+(?=\d)/, '');
  const after = digits.slice(point + leadingZeros);
  return sign + before + (after && `.${after}`);
}

function withoutTrailingZeros(plain: string): string {
  if (!plain.includes('.')) return plain;
  let end = plain.length;
  while (plain[end - 1] === '0') end--;
  return plain.slice(0, plain[end - 1] === '.' ? end - 1 : end);
}

/** The number that prints as the same value, if there is one. */
export function exactNumber(text: string): number | undefined {
  const number = Number(text);
  if (!Number.isFinite(number)) return undefined;
  const printed = withoutExponent(Object.is(number, -0) ? '-0' : String(number));
  return printed === withoutTrailingZeros(withoutExponent(text)) ? number : undefined;
}

const LOOSE = /^(?:\+|(-))?(?=\.?\d)(\d*)(?:\.(\d*))?(e[+-]?\d+)?$/i;

/** The standard coercion, which takes " +007.50 " and ".5". */
export function fromLooseDecimal(value: unknown): string | undefined {
  const match = typeof value === 'string' && LOOSE.exec(value.trim());
  if (!match) return undefined;
  const [, sign = '', whole = '', fraction, exponent = ''] = match;
  return `${sign}${whole.replace(/^0+/, '') || 0}${fraction ? `.${fraction}` : ''}${exponent}`;
}
