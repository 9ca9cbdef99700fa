import { mustBeFunction, type Option, type OptionTable } from '../../catalog/option.js';
import { isArray } from '../../support/objects.js';

/** A JSON array, or JSON Lines. */
export type StreamFormat = 'array' | 'lines';

const isKey = (key: unknown) =>
  typeof key === 'string' || (Number.isInteger(key) && (key as number) >= 0);

const format: Option = {
  check: (value) => value !== 'array' && value !== 'lines' && "'array' or 'lines'",
};

export const READING_OPTIONS: OptionTable = {
  at: { check: (at) => !(isArray(at) && at.every(isKey)) && "an array of keys, as in ['data']" },
  format,
  onError: { check: mustBeFunction },
};

export const WRITING_OPTIONS: OptionTable = { type: {}, format };
