import type { Converter } from '../engine/converter.js';
import { privateSlot } from '../support/private-slot.js';

/** The digits past the millisecond that a Date was read with, and its time at that moment. */
interface ExtraDigits {
  digits: string;
  time: number;
}

const extraDigits = /* @__PURE__ */ privateSlot<ExtraDigits>();

/** Gives a copy of a Date the digits that the original was read with. */
export function copyExtraDigits(original: object, copy: object): void {
  const extra = extraDigits.get(original);
  if (extra) extraDigits.set(copy, extra);
}

/** Records the digits past the millisecond in the text that a Date was read from. */
function noteExtraDigits(date: Date, text: string): void {
  const digits = /[.,]\d{3}(\d+)/.exec(text)?.[1];
  if (digits) extraDigits.set(date, { digits, time: date.getTime() });
}

/** Adds a Date's extra digits to its text, unless its time has changed since it was read. */
function withExtraDigits(text: string, date: Date): string {
  const extra = extraDigits.get(date);
  if (extra?.time !== date.getTime()) return text;
  return text.replace(
    /(:\d\d:\d\d)(\.\d{3})?/,
    (_, time: string, milliseconds: string = '.000') => time + milliseconds + extra.digits,
  );
}

/** Wraps a date type with a text format, so that it keeps the digits that a Date cannot hold. */
export const exactDate = (type: Converter): Converter => ({
  ...type,
  inflater(scope) {
    const inflate = type.inflater(scope);
    return (value, run, depth) => {
      const date = inflate(value, run, depth);
      if (typeof value === 'string' && date instanceof Date) noteExtraDigits(date, value);
      return date;
    };
  },
  deflater(scope) {
    const deflate = type.deflater(scope);
    return (value, run, depth) => {
      const text = deflate(value, run, depth);
      return typeof text === 'string' ? withExtraDigits(text, value as Date) : text;
    };
  },
});
