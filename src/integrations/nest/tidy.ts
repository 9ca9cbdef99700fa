import { isArray, isObject } from '../../internal.js';

/** Deeper values, and so cycles, are left to Nest. */
const MAX_DEPTH = 16;

/**
 * Is there nothing here for Nest's guards to find: no gap in an array, no binary value, no key that
 * could reach a prototype? Each guard walks the whole value, at many times the cost of this walk.
 */
export function isTidy(value: unknown, depth = 0): boolean {
  if (!isObject(value)) return true;
  if (depth > MAX_DEPTH) return false;
  if (isArray(value)) {
    for (const item of value) if (item === undefined || !isTidy(item, depth + 1)) return false;
    return true;
  }
  if (value instanceof Map || value instanceof Set) return false;
  if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) return false;
  for (const key in value) {
    if (key === '__proto__' || key === 'prototype' || key === 'constructor') return false;
    if (!isTidy(value[key], depth + 1)) return false;
  }
  return true;
}
