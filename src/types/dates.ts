import { Form } from '../engine/form.js';
import { services } from '../engine/services.js';
import { hint } from '../support/hints.js';
import { tagOf } from '../support/objects.js';
import { parseDate } from './date-text.js';
import { scalar } from './scalars.js';

export type DateFormat = 'iso' | 'iso-seconds' | 'date' | 'sql' | 'unix' | 'unix-ms';

const isDate = (value: unknown): value is Date =>
  typeof value === 'object' && tagOf(value) === 'Date';

export const isValidDate = (value: unknown) => isDate(value) && !isNaN(value.getTime());

export const fromLooseText = (value: unknown, keepsDay?: boolean) =>
  typeof value === 'string' ? services.looseDate?.(value, keepsDay) : undefined;

export function dateRemark(value: unknown): string | false {
  if (isDate(value)) return 'it is an Invalid Date';
  if (typeof value === 'string' && /^\s*\d\d?([/.-])\d\d?\1\d\d/.test(value)) {
    return 'the order of day and month is ambiguous';
  }
  return false;
}

export const textDate = (wire: DateFormat, example: string, write: (date: Date) => string) =>
  scalar({
    kind: 'date',
    wire,
    expected: `a date like "${example}"`,
    form: Form.string,
    is: isValidDate,
    read: (value) => (typeof value === 'string' ? parseDate(value, wire === 'date') : undefined),
    coerce: (value) => fromLooseText(value, wire === 'date'),
    remark: (value) =>
      typeof value === 'number'
        ? hint("a number needs t.date({ format: 'unix' }) or 'unix-ms'")
        : dateRemark(value),
    write,
  });

export const isoDate = textDate('iso', '2022-08-20T16:36:00Z', (date) => date.toISOString());
