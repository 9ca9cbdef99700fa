import { isArray, isPlain } from '../support/objects.js';

/** Kinds of JSON value, as bits, so that a union can pass over members without trying them. */
export const Form = {
  null: 1,
  boolean: 2,
  number: 4,
  string: 8,
  array: 16,
  object: 32,
  /** The type takes the empty string as a value, and not as a blank form input. */
  empty: 64,
  any: 127,
} as const;

/**
 * Returns a value's form. A value that is not JSON, such as a Date, gets `Form.any`, since it may
 * be a finished value of any type.
 */
export function formOf(value: unknown): number {
  if (typeof value === 'string') return Form.string;
  if (typeof value === 'number' || typeof value === 'bigint') return Form.number;
  if (typeof value === 'boolean') return Form.boolean;
  if (value === null) return Form.null;
  if (isArray(value)) return Form.array;
  return isPlain(value) ? Form.object : Form.any;
}
