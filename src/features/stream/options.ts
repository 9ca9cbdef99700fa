import { refuse } from '../../support/errors.js';
import { type Dict, isArray } from '../../support/objects.js';

/** A JSON array, or JSON Lines. */
export type StreamFormat = 'array' | 'lines';

const isKey = (key: unknown) =>
  typeof key === 'string' || (Number.isInteger(key) && (key as number) >= 0);

/** Checks the options that only streams have. */
export function checkOptions(options: object = {}): void {
  const { at = [], format, onError } = options as Dict;
  const problems = [];
  if (!isArray(at) || !at.every(isKey)) {
    problems.push("the option at must be an array of keys, as in ['data']");
  } else if (at.length > 0 && format === 'lines') {
    problems.push("the option at leads to an array, so the format cannot be 'lines'");
  }
  if (format !== undefined && format !== 'array' && format !== 'lines') {
    problems.push("the option format must be 'array' or 'lines'");
  }
  if (onError !== undefined && typeof onError !== 'function') {
    problems.push('the option onError must be a function');
  }
  refuse('The call', problems, 'made');
}
