import type { DateFormat } from '../../types/dates.js';
import type { TypeLike } from '../../types/public.js';
import * as t from '../../types/t.js';

/** A type as a value, as source, and as a TypeScript type. */
export interface Scalar {
  type: TypeLike;
  code: string;
  annotation: string;
}

const scalarEntry = (type: TypeLike, code: string, annotation: string) => ({
  type,
  code,
  annotation,
});

export const SCALARS = {
  string: scalarEntry(String, 'String', 'string'),
  float: scalarEntry(Number, 'Number', 'number'),
  int: scalarEntry(t.int, 't.int', 'number'),
  bigint: scalarEntry(t.bigint({ wire: 'number' }), "t.bigint({ wire: 'number' })", 'bigint'),
  boolean: scalarEntry(Boolean, 'Boolean', 'boolean'),
  day: scalarEntry(t.day, 't.day', 'string'),
  url: scalarEntry(URL, 'URL', 'URL'),
  unknown: scalarEntry(t.unknown, 't.unknown', 'unknown'),
};

export const EXACT_DATE = scalarEntry(t.date({ exact: true }), 't.date({ exact: true })', 'Date');

export const BLOB = scalarEntry(Blob, 'Blob', 'Blob');

export const FILE = scalarEntry(File, 'File', 'File');

/** As `bigint`, but it takes no digits in quotes. */
export const BARE_BIGINT = scalarEntry(
  t.refine(t.unknown, (value) => typeof value === 'bigint', 'an integer'),
  "t.refine(t.unknown, (value): value is bigint => typeof value === 'bigint', 'an integer')",
  'bigint',
);

/** The same, but it also makes a bigint of a short integer. */
export const ANY_BARE_BIGINT = scalarEntry(
  t.coerce(BARE_BIGINT.type, t.int, BigInt),
  `t.coerce(${BARE_BIGINT.code}, t.int, (value) => BigInt(value))`,
  'bigint',
);

/** A number that is also read from a string that matches `digits`. */
const orDigits = ({ type, code }: Scalar, digits: RegExp) =>
  scalarEntry(
    t.coerce(
      type,
      t.refine(String, (text) => digits.test(text), 'digits'),
      (text) => Number(text),
    ),
    `t.coerce(\n  ${code},\n  t.refine(String, (text) => ${String(digits)}.test(text), 'digits'),\n  (text) => Number(text),\n)`,
    'number',
  );

export const INT_OR_DIGITS = orDigits(SCALARS.int, /^[+-]?\d+$/);

export const NUMBER_OR_DIGITS = orDigits(SCALARS.float, /^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/i);

const dateScalar = (format: DateFormat) =>
  scalarEntry(t.date({ format }), `t.date({ format: '${format}' })`, 'Date');

/** What a string may stand for, the likeliest first. */
export const TEXT_TYPES: Scalar[] = [
  scalarEntry(Date, 'Date', 'Date'),
  dateScalar('iso-seconds'),
  dateScalar('date'),
  dateScalar('sql'),
  SCALARS.url,
];
