import type { Converter } from '../engine/converter.js';
import { Form } from '../engine/form.js';
import { tagOf } from '../support/objects.js';
import { parseDate, parseLooseDate } from './date-text.js';
import { numberFromText } from './numbers.js';
import { scalar } from './scalars.js';

export type DateFormat = 'iso' | 'iso-seconds' | 'date' | 'sql' | 'unix' | 'unix-ms';

const isDate = (value: unknown): value is Date =>
  typeof value === 'object' && tagOf(value) === 'Date';

const is = (value: unknown) => isDate(value) && !isNaN(value.getTime());

const fromLooseText = (value: unknown) =>
  typeof value === 'string' ? parseLooseDate(value) : undefined;

function hint(value: unknown): string | false {
  if (isDate(value)) return 'it is an Invalid Date';
  if (typeof value === 'string' && /^\s*\d\d?([/.-])\d\d?\1\d\d/.test(value)) {
    return 'the order of day and month is ambiguous';
  }
  return false;
}

const textDate = (wire: DateFormat, example: string, write: (date: Date) => string) =>
  scalar({
    kind: 'date',
    wire,
    expected: `a date like "${example}"`,
    form: Form.string,
    is,
    read: (value) => (typeof value === 'string' ? parseDate(value) : undefined),
    coerce: fromLooseText,
    hint: (value) =>
      typeof value === 'number'
        ? "a number needs t.date({ format: 'unix' }) or 'unix-ms'"
        : hint(value),
    write,
  });

function numericDate(wire: DateFormat, unit: string, milliseconds: number): Converter {
  const read = (value: unknown) => {
    const date = typeof value === 'number' && new Date(Math.round(value * milliseconds));
    return is(date) ? date : undefined;
  };
  return scalar<Date>({
    kind: 'date',
    wire,
    expected: `a date in ${unit} since 1970`,
    form: Form.number,
    is,
    read,
    coerce: (value) => read(numberFromText(value)) ?? fromLooseText(value),
    hint,
    write: (date) => date.getTime() / milliseconds,
  });
}

export const dates: Record<DateFormat, Converter> = {
  iso: textDate('iso', '2022-08-20T16:36:00Z', (date) => date.toISOString()),
  'iso-seconds': textDate('iso-seconds', '2022-08-20T16:36:00Z', (date) =>
    date.toISOString().replace('.000', ''),
  ),
  date: textDate('date', '2022-08-20', (date) => date.toISOString().slice(0, -14)),
  sql: textDate('sql', '2022-08-20 16:36:00', (date) =>
    date
      .toISOString()
      .replace('T', ' ')
      .replace(/(\.000)?Z/, ''),
  ),
  unix: numericDate('unix', 'seconds', 1000),
  'unix-ms': numericDate('unix-ms', 'milliseconds', 1),
};
