import type { Converter } from '../engine/converter.js';
import { Form } from '../engine/form.js';
import {
  type DateFormat,
  dateRemark,
  fromLooseText,
  isoDate,
  isValidDate,
  textDate,
} from './dates.js';
import { numberFromText } from './numbers.js';
import { scalar } from './scalars.js';

function numericDate(wire: DateFormat, unit: string, milliseconds: number): Converter {
  const read = (value: unknown) => {
    const date = typeof value === 'number' && new Date(Math.round(value * milliseconds));
    return isValidDate(date) ? date : undefined;
  };
  return scalar<Date>({
    kind: 'date',
    wire,
    expected: `a date in ${unit} since 1970`,
    form: Form.number,
    is: isValidDate,
    read,
    coerce: (value) => read(numberFromText(value)) ?? fromLooseText(value),
    remark: dateRemark,
    write: (date) => date.getTime() / milliseconds,
  });
}

export const DATE_FORMATS: Record<DateFormat, Converter> = {
  iso: isoDate,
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

export type DateType = Converter & { wholeSeconds?: boolean };

/** A date that is written in whole seconds, rounded down. */
export function inWholeSeconds(format: DateFormat): DateType {
  const type = DATE_FORMATS[format === 'iso' ? 'iso-seconds' : format];
  const roundDown = (date: Date) => new Date(date.getTime() - date.getUTCMilliseconds());
  return {
    ...type,
    wholeSeconds: true,
    deflater(scope) {
      const deflate = type.deflater(scope);
      return (value, run, depth) =>
        deflate(isValidDate(value) ? roundDown(value as Date) : value, run, depth);
    },
  };
}
