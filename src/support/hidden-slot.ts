import { cached } from './cache.js';
import { define, prototypeOf } from './objects.js';

/**
 * Per-instance data that keys, spread and equality do not see. A WeakMap would miss behind a Proxy,
 * and the data sits behind a function so that a deep Proxy does not wrap it.
 */
export interface HiddenSlot<T> {
  readonly key: symbol;
  get(object: object): T | undefined;
  /** False for an object that takes no property. */
  define(object: object, value: T): boolean;
}

export function hiddenSlot<T>(): HiddenSlot<T> {
  const key = Symbol('embody');
  return {
    key,
    get: (object) => (object as Record<symbol, (() => T) | undefined>)[key]?.(),
    define: (object, value) =>
      Reflect.defineProperty(object, key, {
        value: () => value,
        writable: true,
        configurable: true,
      }),
  };
}

const frozenValues = /* @__PURE__ */ new WeakMap<object, WeakMap<object, unknown>>();

/** As the slot's `define`, for any object. */
export function hide<T>(slot: HiddenSlot<T>, object: object, value: T): T {
  if (slot.define(object, value)) return value;
  // A frozen instance takes no property, so its prototype answers for it.
  const values = cached(frozenValues, slot, () => new WeakMap<object, unknown>());
  values.set(object, value);
  define(prototypeOf(object)!, slot.key, function (this: object) {
    return values.get(this);
  });
  return value;
}
