/** Its constructor gives back its argument, so that a subclass's fields are put on that. */
class Adopter {
  constructor(object: object) {
    return object;
  }
}

export interface PrivateSlot<T> {
  get(key: object): T | undefined;
  /** A key that cannot be extended keeps nothing. */
  set(key: object, value: T): void;
}

/**
 * Keeps a value in a private field of the key itself. That is as weak and as hidden as a WeakMap, and
 * takes a fraction of the time.
 */
export function privateSlot<T>(): PrivateSlot<T> {
  return class Slot extends Adopter {
    #value: T | undefined;

    static get(key: object): T | undefined {
      return #value in key ? key.#value : undefined;
    }

    static set(key: object, value: T): void {
      if (#value in key) key.#value = value;
      else if (Object.isExtensible(key)) new Slot(key).#value = value;
    }
  };
}
