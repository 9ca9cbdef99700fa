import {
  mustBeBoolean,
  mustBeFunction,
  type Option,
  type OptionTable,
} from '../../catalog/option.js';
import { isArray } from '../../support/objects.js';

const isKey = (key: unknown) =>
  typeof key === 'string' || (Number.isInteger(key) && (key as number) >= 0);

/** A JSON array, or JSON Lines. */
export type StreamFormat = 'array' | 'lines';

const makeFormatOption = (...formats: string[]): Option => ({
  check: (value) =>
    !formats.includes(value as string) && formats.map((each) => `'${each}'`).join(' or '),
});

export const READING_OPTIONS: OptionTable = {
  at: { check: (at) => !(isArray(at) && at.every(isKey)) && "an array of keys, as in ['data']" },
  format: makeFormatOption('array', 'lines', 'sequence'),
  onError: { check: mustBeFunction },
};

export const WRITING_OPTIONS: OptionTable = {
  type: {},
  format: makeFormatOption('array', 'lines'),
  bytes: { check: mustBeBoolean },
};
