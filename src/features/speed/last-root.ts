/** Its constructor gives back its argument, so that a subclass's fields are put on that. */
class Adopter {
  constructor(object: object) {
    return object;
  }
}

/**
 * Keeps a type's last root in a private field of the type itself, which is as weak as a WeakMap, and
 * takes a fraction of the time to read.
 */
export class LastRoot extends Adopter {
  #root: unknown;

  static get<T>(key: object): T | undefined {
    return #root in key ? (key.#root as T) : undefined;
  }

  /** A key that cannot be extended keeps nothing. */
  static set(key: object, root: unknown): void {
    if (#root in key) key.#root = root;
    else if (Object.isExtensible(key)) new LastRoot(key).#root = root;
  }
}
