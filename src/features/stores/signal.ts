import { cached } from '../../support/cache.js';
import { define } from '../../support/objects.js';

// A signal is a number that a field's getter reads, and that goes up when the field is written behind
// the back of whatever watches the instance. It waits on the prototype, so it costs other instances
// nothing. MobX finds it there and makes it observable, and Vue tracks it through its Proxy.

const signals = new Map<string, symbol>();

export type Signalling = Record<symbol, number>;

export function addSignal(prototype: object, key: string): symbol {
  const signal = cached(signals, key, () => Symbol('embody'));
  if (!Object.hasOwn(prototype, signal)) define(prototype, signal, 0);
  return signal;
}

/** The read itself is the point: whatever watches `receiver` takes note of it. */
export const listen = (signal: symbol, receiver: object) => (receiver as Signalling)[signal];

/** `receiver` is `self`, or a Proxy of it. */
export function raise(signal: symbol, self: object, receiver: object): void {
  // An assignment would make it enumerable.
  if (!Object.hasOwn(self, signal))
    Reflect.defineProperty(self, signal, { value: 0, writable: true });
  Reflect.set(receiver, signal, (self as Signalling)[signal]! + 1);
}
