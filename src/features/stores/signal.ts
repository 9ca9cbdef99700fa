import { cached } from '../../support/cache.js';
import { define } from '../../support/objects.js';

// A signal is a counter that a field's getter reads, and that is incremented on a write which the
// instance's observers would otherwise miss. It starts on the prototype, so it costs other instances
// nothing. MobX finds it there and makes it observable, and Vue tracks it through its Proxy.

const signals = new Map<string, symbol>();

export type Signalling = Record<symbol, number>;

/** Defines a field's signal on a prototype if it is not there yet, and returns its symbol. */
export function addSignal(prototype: object, key: string): symbol {
  const signal = cached(signals, key, () => Symbol('embody'));
  if (!Object.hasOwn(prototype, signal)) define(prototype, signal, 0);
  return signal;
}

/** Reads the signal, so that whatever observes `receiver` records a dependency on it. */
export const trackSignal = (signal: symbol, receiver: object) => (receiver as Signalling)[signal];

/** Increments the signal, to notify observers. `receiver` is `self`, or a Proxy of it. */
export function raiseSignal(signal: symbol, self: object, receiver: object): void {
  // An assignment would make it enumerable.
  if (!Object.hasOwn(self, signal))
    Reflect.defineProperty(self, signal, { value: 0, writable: true });
  Reflect.set(receiver, signal, (self as Signalling)[signal]! + 1);
}
