import { isArray, isPlain } from '../support/objects.js';

/** Kinds of JSON value, as bits, so that a union can pass over members without trying them. */
export const Form = {
  null: 1,
  boolean: 2,
  number: 4,
  string: 8,
  array: 16,
  object: 32,
  /** The empty string is a value here, not a blank left in a form. */
  empty: 64,
  any: 127,
} as const;

/** What is no JSON, such as a Date, may be a finished value of any type. */
export function formOf(value: unknown): number {
  if (typeof value === 'string') return Form.string;
  if (typeof value === 'number' || typeof value === 'bigint') return Form.number;
  if (typeof value === 'boolean') return Form.boolean;
  if (value === null) return Form.null;
  if (isArray(value)) return Form.array;
  return isPlain(value) ? Form.object : Form.any;
}
