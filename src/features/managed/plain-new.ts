import { defaults } from '../../calls/settings.js';
import { Pending } from '../../engine/pending.js';
import { backingOf, intercepted, isComputed } from '../../metadata/backing.js';
import { constructing, sampleOf } from '../../metadata/construct.js';
import { classOf, define, type Dict, isBuiltInKey } from '../../support/objects.js';
import { addInspectHook } from './inspect.js';
import type { ManagedField } from './managed-field.js';
import { findManagedFieldOfInstance } from './managed-fields.js';
import type { State } from './state.js';

// An instance from a plain `new` is taken over field by field, as early as the decorator dialect allows.

/** Takes over a field of `self` with the default options, and returns the instance's state. */
export function takeOverWithDefaults(managed: ManagedField, self: Dict): State {
  addInspectHook(managed.plan.target.prototype as object);
  const state = managed.ensureState(self, defaults.mode, defaults);
  managed.takeOver(state);
  return state;
}

/**
 * Handles an assignment that reached the prototype's setter: takes the field over, then assigns.
 */
export function assignViaPrototype(managed: ManagedField, self: Dict, value: unknown): void {
  const { field, plan } = managed;
  const isFirst = !managed.isTakenOver(self);
  const state = takeOverWithDefaults(managed, self);
  // An initializer also arrives as an assignment. Detect it, so that it does not fire `onChange`.
  const mayInitialize = isFirst && field.onChange && !field.backing && !constructing;
  if (mayInitialize && managed.getGivenValue(sampleOf(plan)) !== undefined) {
    managed.store(state, new Pending(value));
  } else {
    managed.assign(state, value, self);
  }
}

/** Defines an accessor on a prototype, which takes over an instance's field on its first use. */
export function interceptField(prototype: object, key: string): void {
  const backing = backingOf(prototype, key);
  // The prototype's `constructor`, and members such as `toString`, must stay as they are.
  if (isComputed(backing) || isBuiltInKey(key)) return;

  function findFieldToIntercept(self: Dict) {
    // Not for the prototype itself, nor for `super.x` from behind the instance's own accessor.
    if (self === classOf(self).prototype || (backing && Object.hasOwn(self, key))) return undefined;
    return findManagedFieldOfInstance(self, key);
  }

  function get(this: Dict) {
    const managed = findFieldToIntercept(this);
    return managed
      ? managed.read(takeOverWithDefaults(managed, this), this)
      : backing?.get?.call(this);
  }

  function set(this: Dict, value: unknown) {
    const managed = findFieldToIntercept(this);
    if (managed?.releaseIfPlainData?.(this)) this[key] = value;
    else if (managed) assignViaPrototype(managed, this, value);
    else if (backing) backing.set!.call(this, value);
    else define(this, key, value, true);
  }

  intercepted.set(get, backing);
  Object.defineProperty(prototype, key, { get, set, configurable: true });
}

/** Undoes `interceptField` on this prototype only, and restores the class's own accessor if any. */
export function stopIntercepting(prototype: object, key: string): void {
  const getter = Object.getOwnPropertyDescriptor(prototype, key)?.get;
  if (!getter || !intercepted.has(getter)) return;
  const backing = intercepted.get(getter);
  if (backing) Object.defineProperty(prototype, key, backing);
  else Reflect.deleteProperty(prototype, key);
}
