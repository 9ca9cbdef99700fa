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
export function clone(value: unknown): unknown {
  if (!isObject(value)) return value;
  if (isArray(value)) return value.map(clone);
  if (isSet(value)) return new Set([...value].map(clone));
  if (isMap(value)) return new Map(clone([...value]) as [unknown, unknown][]);
  if (ArrayBuffer.isView(value)) return Uint8Array.prototype.slice.call(value);
  if (!hasFields(value)) return new (classOf(value) as new (from: unknown) => object)(value);
  return Object.setPrototypeOf(mapValues(value, clone), prototypeOf(value));
}
