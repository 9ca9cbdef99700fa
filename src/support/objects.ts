export type Dict = Record<string, unknown>;
export type Class<T = object> = abstract new (...args: never[]) => T;

export const isObject = (value: unknown): value is Dict =>
  typeof value === 'object' && value !== null;

export const isArray: (value: unknown) => value is unknown[] = Array.isArray;

export const prototypeOf: (value: object) => Dict | null = Object.getPrototypeOf;

/** 'Date', 'Map' and so on. Unlike `instanceof`, it holds across realms (jest, vm, iframes). */
export const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

const isSized = (value: unknown) => isObject(value) && value.size !== undefined;

export const isMap = (value: unknown): value is Map<unknown, unknown> =>
  isSized(value) && tagOf(value) === 'Map';

export const isSet = (value: unknown): value is Set<unknown> =>
  isSized(value) && tagOf(value) === 'Set';

export const isPromise = (value: unknown): value is Promise<unknown> =>
  isObject(value) && typeof value.then === 'function';

export function isPlain(value: unknown): value is Dict {
  if (!isObject(value)) return false;
  const prototype = prototypeOf(value);
  return prototype === Object.prototype || !prototype || !prototypeOf(prototype);
}

/** A plain object or an instance of an ordinary class: anything whose properties are its data. */
export const hasFields = (value: unknown): value is Dict =>
  isPlain(value) || tagOf(value) === 'Object';

/** Asks the prototype, because `constructor` may be a field. */
export const classOf = (value: object) => prototypeOf(value)?.constructor as Class;

export const isBuiltInKey = (key: string): boolean => key in Object.prototype;

/** `object[key]`, where `toString` and its kin count only as the object's own data. */
export function get(object: Dict, key: string): unknown {
  const value = object[key];
  const suspect = typeof value === 'function' || key === '__proto__';
  return suspect && isBuiltInKey(key) && !Object.hasOwn(object, key) ? undefined : value;
}

/** `object[key] = value`, where `__proto__` is a key like any other. */
export function put(object: Dict, key: string, value: unknown): void {
  if (key === '__proto__') define(object, key, value, true);
  else object[key] = value;
}

export function define(object: object, key: PropertyKey, value: unknown, enumerable = false): void {
  Object.defineProperty(object, key, { value, enumerable, writable: true, configurable: true });
}

export function mapValues(object: Dict, map: (value: unknown, key: string) => unknown): Dict {
  const result: Dict = {};
  for (const key of Object.keys(object)) put(result, key, map(object[key], key));
  return result;
}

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

interface Cache<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

export function cached<K, V>(cache: Cache<K, V>, key: K, make: () => V): V {
  let value = cache.get(key);
  if (value === undefined) cache.set(key, (value = make()));
  return value;
}

/**
 * Per-instance data that keys, spread and equality do not see. A WeakMap would miss behind a Proxy,
 * and the data sits behind a function so that a deep Proxy does not wrap it.
 */
export function hiddenSlot<T>() {
  const key = Symbol('embody');
  const frozen = new WeakMap<object, T>();
  function lookUp(this: object) {
    return frozen.get(this);
  }
  return {
    key,
    get: (object: object) => (object as Record<symbol, (() => T) | undefined>)[key]?.(),
    set(object: object, value: T): T {
      if (Object.isExtensible(object)) define(object, key, () => value);
      else {
        // A frozen instance takes no property, so its prototype answers for it.
        frozen.set(object, value);
        define(prototypeOf(object)!, key, lookUp);
      }
      return value;
    },
  };
}
