import { prototypeOf } from '../support/objects.js';

/** A getter or a setter that a class has for a field. */
export interface Backing {
  get?(this: object): unknown;
  set?(this: object, value: unknown): void;
}

/** A getter with no setter, which is only ever written out. */
export const isComputed = (backing?: Backing): boolean => !!backing && !backing.set;

/** For each getter that embody put on a prototype, the backing that it stands in front of. */
export const intercepted = new WeakMap<object, Backing | undefined>();

export function backingOf(prototype: object | null, key: string): Backing | undefined {
  // The last prototype is Object's, whose `__proto__` accessor is no backing.
  if (!prototype || !prototypeOf(prototype)) return undefined;
  const found = Object.getOwnPropertyDescriptor(prototype, key);
  if (!found) return backingOf(prototypeOf(prototype), key);
  if (found.get && intercepted.has(found.get)) return intercepted.get(found.get);
  return found.get || found.set ? found : undefined;
}
