import { defaults } from '../../calls/settings.js';
import { Pending } from '../../engine/pending.js';
import { backingOf, intercepted, isComputed } from '../../metadata/backing.js';
import { constructing, sampleOf } from '../../metadata/construct.js';
import { planOf } from '../../metadata/make-plan.js';
import type { Plan } from '../../metadata/plan.js';
import { refuse } from '../../support/errors.js';
import { classOf, define, type Dict, isBuiltInKey } from '../../support/objects.js';
import { showFields } from './inspect.js';
import { type ManagedField, managedFieldsOf } from './managed-field.js';
import { givenValue, type Origin, type State, states } from './state.js';

// An instance from a plain `new` is taken over field by field, as soon as the dialect allows.

export function stateOf(self: Dict, plan: Plan, { mode, settings }: Origin): State {
  const state = states.get(self);
  if (state) return state;
  if (!Object.isExtensible(self)) {
    refuse(plan.name, [
      'a sealed or frozen instance cannot take managed fields. Freeze it in @Model({ after })',
    ]);
  }
  return states.set(self, { self, plan, mode, settings, contents: [], phase: 'constructed' });
}

/** Takes over a field of `self`, if it is managed. */
export function takeOver(self: Dict, key: string): [ManagedField, State] | undefined {
  const plan = planOf(classOf(self));
  const managed = managedFieldsOf(plan)[plan.byKey.get(key)?.index ?? -1];
  if (!managed) return undefined;
  showFields(plan.target.prototype as object);
  const state = stateOf(self, plan, { mode: defaults.mode, settings: defaults });
  managed.takeOver(state);
  return [managed, state];
}

/** Puts an accessor on a prototype, so that an instance is taken over at the first touch. */
export function intercept(prototype: object, key: string): void {
  const backing = backingOf(prototype, key);
  // The prototype's `constructor`, and members such as `toString`, must stay as they are.
  if (isComputed(backing) || isBuiltInKey(key)) return;

  function managedIn(self: Dict) {
    // Not for the prototype itself, nor for `super.x` from behind the instance's own accessor.
    if (self === classOf(self).prototype || Object.hasOwn(self, key)) return undefined;
    return takeOver(self, key);
  }

  function get(this: Dict) {
    const [managed, state] = managedIn(this) ?? [];
    return managed ? managed.read(state!) : backing?.get?.call(this);
  }

  function set(this: Dict, value: unknown) {
    const [managed, state] = managedIn(this) ?? [];
    if (!managed) return backing ? backing.set!.call(this, value) : define(this, key, value, true);
    if (isInitializer(managed)) managed.store(state!, new Pending(value));
    else managed.assign(state!, value, this);
  }

  intercepted.set(get, backing);
  Object.defineProperty(prototype, key, { get, set, configurable: true });
}

/** An initializer is an assignment here, and is told from a real one so as not to fire `onChange`. */
function isInitializer({ field, plan }: ManagedField): boolean {
  if (!field.onChange || field.backing || constructing) return false;
  return givenValue(sampleOf(plan), field) !== undefined;
}
