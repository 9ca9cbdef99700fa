import type { Direction, Step } from '../../engine/step.js';
import type { Traits } from '../../engine/traits.js';
import { type Dict, isArray, isObject } from '../../support/objects.js';
import { readISODate, writeISODate } from './quick-dates.js';

const { getTime, toISOString } = Date.prototype;

/**
 * Returns a Date's timestamp. Returns NaN for any other value, and for a subclass that overrides
 * `toISOString`, as it may to add a time zone.
 */
function getPlainDateTime(value: unknown): number {
  if (!isObject(value) || value.toISOString !== toISOString) return NaN;
  try {
    return getTime.call(value);
  } catch {
    // It has Date's prototype, but is not a Date.
    return NaN;
  }
}

const TEXT_DATES = ['iso', 'iso-seconds', 'date', 'sql'];

function makeQuickDateStep({ wire }: Traits, direction: Direction, general: Step): Step {
  if (direction === 'inflater') {
    return (value, run, depth) =>
      (typeof value === 'string' && readISODate(value)) || general(value, run, depth);
  }
  if (wire !== 'iso') return general;
  return (value, run, depth) => writeISODate(getPlainDateTime(value)) ?? general(value, run, depth);
}

/** True if the value is plain JSON, nested at most `levels` deep. May give false negatives. */
function isShallowJSON(value: unknown, levels: number): boolean {
  if (typeof value !== 'object') return typeof value !== 'bigint';
  if (value === null) return true;
  if (levels <= 0) return false;
  if (isArray(value)) {
    for (let index = 0; index < value.length; index++) {
      if (!isShallowJSON(value[index], levels - 1)) return false;
    }
    return true;
  }
  if (value.constructor !== Object || 'toJSON' in value) return false;
  for (const key in value) if (!isShallowJSON((value as Dict)[key], levels - 1)) return false;
  return true;
}

/** Deep enough for most values, and it bounds the work that a cycle wastes. */
const MAX_LEVELS = 16;

const makeQuickUnknownStep =
  (general: Step): Step =>
  (value, run, depth) =>
    isShallowJSON(value, Math.min(run.maxDepth - depth, MAX_LEVELS))
      ? value
      : general(value, run, depth);

/**
 * Wraps `general` in a fast path if the type is a date in text or `unknown`, or else returns it.
 */
export function quickStep(type: Traits, direction: Direction, general: Step): Step {
  if (type.anything) return makeQuickUnknownStep(general);
  return type.wire !== undefined && TEXT_DATES.includes(type.wire)
    ? makeQuickDateStep(type, direction, general)
    : general;
}
