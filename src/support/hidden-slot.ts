import { define, prototypeOf } from './objects.js';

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
    /** False for an object that takes no property. */
    define: (object: object, value: T) => Reflect.defineProperty(object, key, hidden(value)),
    set(object: object, value: T): T {
      if (!Reflect.defineProperty(object, key, hidden(value))) {
        // A frozen instance takes no property, so its prototype answers for it.
        frozen.set(object, value);
        define(prototypeOf(object)!, key, lookUp);
      }
      return value;
    },
  };
}

function hidden(value: unknown): PropertyDescriptor {
  return { value: () => value, writable: true, configurable: true };
}
