import { defaults } from '../../calls/settings.js';
import { Pending } from '../../engine/pending.js';
import { backingOf, intercepted, isComputed } from '../../metadata/backing.js';
import { constructing, sampleOf } from '../../metadata/construct.js';
import { classOf, define, type Dict, isBuiltInKey } from '../../support/objects.js';
import { showFields } from './inspect.js';
import type { ManagedField } from './managed-field.js';
import { managedFieldIn } from './managed-fields.js';
import type { State } from './state.js';

// An instance from a plain `new` is taken over field by field, as soon as the dialect allows.

/** Takes over a field of `self`, with the default options. */
export function takeOver(managed: ManagedField, self: Dict): State {
  showFields(managed.plan.target.prototype as object);
  const state = managed.stateOf(self, defaults.mode, defaults);
  managed.takeOver(state);
  return state;
}

/** An assignment that came to the prototype's setter. */
export function assignThrough(managed: ManagedField, self: Dict, value: unknown): void {
  const { field, plan } = managed;
  const isFirst = !managed.isTaken(self);
  const state = takeOver(managed, self);
  // An initializer is an assignment here, and is told from a real one so as not to fire `onChange`.
  const mayInitialize = isFirst && field.onChange && !field.backing && !constructing;
  if (mayInitialize && managed.given(sampleOf(plan)) !== undefined) {
    managed.store(state, new Pending(value));
  } else {
    managed.assign(state, value, self);
  }
}

/** Puts an accessor on a prototype, so that an instance is taken over at the first touch. */
export function intercept(prototype: object, key: string): void {
  const backing = backingOf(prototype, key);
  // The prototype's `constructor`, and members such as `toString`, must stay as they are.
  if (isComputed(backing) || isBuiltInKey(key)) return;

  function managedIn(self: Dict) {
    // Not for the prototype itself, nor for `super.x` from behind the instance's own accessor.
    if (self === classOf(self).prototype || (backing && Object.hasOwn(self, key))) return undefined;
    return managedFieldIn(self, key);
  }

  function get(this: Dict) {
    const managed = managedIn(this);
    return managed ? managed.read(takeOver(managed, this), this) : backing?.get?.call(this);
  }

  function set(this: Dict, value: unknown) {
    const managed = managedIn(this);
    if (managed?.standsAside?.(this)) this[key] = value;
    else if (managed) assignThrough(managed, this, value);
    else if (backing) backing.set!.call(this, value);
    else define(this, key, value, true);
  }

  intercepted.set(get, backing);
  Object.defineProperty(prototype, key, { get, set, configurable: true });
}

/** Takes away what `intercept` has put on this very prototype. */
export function stopIntercepting(prototype: object, key: string): void {
  const getter = Object.getOwnPropertyDescriptor(prototype, key)?.get;
  if (!getter || !intercepted.has(getter)) return;
  const backing = intercepted.get(getter);
  if (backing) Object.defineProperty(prototype, key, backing);
  else Reflect.deleteProperty(prototype, key);
}
