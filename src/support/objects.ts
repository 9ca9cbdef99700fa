export type Dict = Record<string, unknown>;
export type Class<T = object> = abstract new (...args: never[]) => T;

/** Fits a class whose constructor is private or protected too. */
export type AnyClass<T = object> = NewableFunction & {
  /** The prototype of its instances. */
  readonly prototype: T;
};

/** A class with any constructor, from which `T` is inferred. Its `prototype` may be typed as `any`. */
export type ClassOf<T> = Class<T> | AnyClass<NoInfer<T>>;

export const isObject = (value: unknown): value is Dict =>
  typeof value === 'object' && value !== null;

export const isJSONPrimitive = (value: unknown): value is string | number | boolean =>
  typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean';

export const isArray: (value: unknown) => value is unknown[] = Array.isArray;

export const prototypeOf: (value: object) => Dict | null = Object.getPrototypeOf;

/** 'Date', 'Map' and so on. Unlike `instanceof`, it holds across realms (jest, vm, iframes). */
export const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

const isSized = (value: unknown) => isObject(value) && value.size !== undefined;

export const isMap = (value: unknown): value is Map<unknown, unknown> =>
  value instanceof Map || (isSized(value) && tagOf(value) === 'Map');

export const isSet = (value: unknown): value is Set<unknown> =>
  value instanceof Set || (isSized(value) && tagOf(value) === 'Set');

/** An accessor of the value's own is not read, since it may be a lazy field named `then`. */
export const isPromise = (value: unknown): value is Promise<unknown> =>
  isObject(value) &&
  'then' in value &&
  !Object.getOwnPropertyDescriptor(value, 'then')?.get &&
  typeof value.then === 'function';

export function isPlain(value: unknown): value is Dict {
  if (!isObject(value)) return false;
  const prototype = prototypeOf(value);
  if (prototype === Object.prototype || !prototype || !prototypeOf(prototype)) return true;
  // It is a dictionary, but Node gives it a prototype of its own.
  return value === (globalThis as { process?: { env: unknown } }).process?.env;
}

/** A plain object or an instance of an ordinary class: anything whose properties are its data. */
export const hasFields = (value: unknown): value is Dict =>
  isPlain(value) || tagOf(value) === 'Object';

/** Asks the prototype, because `constructor` may be a field. */
export const classOf = (value: object) => prototypeOf(value)?.constructor as Class;

/** Within `for…in`, this costs less than `Object.hasOwn`. */
export const hasOwnProperty = Object.prototype.hasOwnProperty;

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

/** The getter that `object[key]` would call, if any. It is far quicker than asking for descriptors. */
export const getterOf = (object: object, key: string): unknown =>
  (Object.prototype as { __lookupGetter__(key: string): unknown }).__lookupGetter__.call(
    object,
    key,
  );

/** `object[key]`, or undefined if that is a getter which throws. */
export function readOrUndefined(object: Dict, key: string): unknown {
  try {
    return get(object, key);
  } catch {
    return undefined;
  }
}
