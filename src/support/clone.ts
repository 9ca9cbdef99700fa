import {
  classOf,
  hasFields,
  isArray,
  isMap,
  isObject,
  isSet,
  mapValues,
  prototypeOf,
} from './objects.js';

/** A deep copy that keeps classes. */
export function deepCopy(value: unknown): unknown {
  if (!isObject(value)) return value;
  if (isArray(value)) return value.map(deepCopy);
  if (isSet(value)) return new Set([...value].map(deepCopy));
  if (isMap(value)) return new Map(deepCopy([...value]) as [unknown, unknown][]);
  if (ArrayBuffer.isView(value)) return Uint8Array.prototype.slice.call(value);
  if (!hasFields(value)) return new (classOf(value) as new (from: unknown) => object)(value);
  return Object.setPrototypeOf(mapValues(value, deepCopy), prototypeOf(value));
}
