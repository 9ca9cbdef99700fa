import { defaults } from '../../calls/settings.js';
import { Pending } from '../../engine/pending.js';
import { intercepted } from '../../metadata/backing.js';
import { constructing } from '../../metadata/construct.js';
import type { Feature } from '../../metadata/feature.js';
import { planOf } from '../../metadata/make-plan.js';
import type { Plan } from '../../metadata/plan.js';
import { refuse } from '../../support/errors.js';
import { classOf, define, type Dict, isBuiltInKey } from '../../support/objects.js';
import { managedFeature } from '../managed/feature.js';
import type { ManagedField } from '../managed/managed-field.js';
import { findManagedFieldOfInstance, findManagedField } from '../managed/managed-fields.js';
import { assignViaPrototype, takeOverWithDefaults } from '../managed/plain-new.js';
import { isManaged } from '../managed/state.js';
import { NOT_TAKEN, PrototypeField } from './prototype-field.js';

const usesPrototypeAccessors = ({ options }: Plan) => options.accessors === 'prototype';

/**
 * Implements `@Model({ accessors: 'prototype' })`: managed fields whose accessors are on the
 * prototype, and so cost an instance almost nothing.
 */
export const prototypeFeature: Feature = {
  name: 'prototype',
  requires: [managedFeature],

  manage(plan, field) {
    if (!usesPrototypeAccessors(plan)) return undefined;
    const managed = new PrototypeField(plan, field);
    if (!isBuiltInKey(field.key)) defineAccessor(managed);
    return managed;
  },

  whenDefined(target, key) {
    const managed = findManagedField(target, key);
    if (!(managed instanceof PrototypeField)) return undefined;
    return (self) => {
      // The mapper fills in such a field by itself.
      if (constructing?.target === target) return;
      refuseHiddenAccessors(self, managed.plan);
      managed.ensureState(self, defaults.mode, defaults);
    };
  },

  checkField(field, plan, problems) {
    if (!usesPrototypeAccessors(plan) || !isManaged(field, plan.options)) return;
    if (isBuiltInKey(field.key)) {
      problems.push(
        'every prototype has a member of this name. Rename the field, and set its name',
      );
    }
  },

  inflation({ completions }, { plan }, { receiver }) {
    if (receiver === 'partial' || !usesPrototypeAccessors(plan)) return;
    let isChecked = false;
    completions.unshift((self) => {
      if (!isChecked) refuseHiddenAccessors(self, plan);
      isChecked = true;
      return true;
    });
  },
};

/**
 * Throws a `DefinitionError` if the instance has an own property for a managed field, which would
 * shadow the prototype's accessor.
 */
function refuseHiddenAccessors(self: Dict, plan: Plan): void {
  const hidden = plan.fields.filter(
    (f) => isManaged(f, plan.options) && Object.hasOwn(self, f.key),
  );
  refuse(
    plan.name,
    hidden.map(({ key }) =>
      Object.getOwnPropertyDescriptor(self, key)!.get
        ? `${key}: another library hides the prototype's accessor. Leave the field out, as in makeAutoObservable(this, { ${key}: false })`
        : `${key}: the compiler defines it on each instance, which hides the prototype's accessor. Write accessor ${key}, or with legacy decorators declare ${key}`,
    ),
  );
}

/** Defines a field's getter and setter on its class's prototype. */
function defineAccessor(own: PrototypeField): void {
  const { key, backing } = own.field;
  const prototype = own.plan.target.prototype as object;
  const { storesTo } = own;

  /**
   * Returns the managed field of the instance's own class, or `own` if a subclass's accessor came
   * here through `super`. Returns undefined for the prototype itself.
   */
  function findFieldToUse(self: Dict): ManagedField | undefined {
    const { target, byKey } = planOf(classOf(self));
    if (self === target.prototype) return undefined;
    return byKey.get(key)?.backing?.get === backing?.get
      ? findManagedFieldOfInstance(self, key)
      : own;
  }

  function get(this: Dict & Record<symbol, unknown>) {
    const content = storesTo && this[storesTo];
    if (content instanceof Pending) return own.read(own.getExistingState(this), this);
    if (content !== undefined && content !== NOT_TAKEN) return content;
    const managed = findFieldToUse(this);
    return managed
      ? managed.read(takeOverWithDefaults(managed, this), this)
      : backing?.get?.call(this);
  }

  function set(this: Dict, value: unknown) {
    const managed = findFieldToUse(this);
    if (!managed) return backing ? backing.set!.call(this, value) : define(this, key, value, true);
    assignViaPrototype(managed, this, value);
  }

  intercepted.set(get, backing);
  Object.defineProperty(prototype, key, { get, set, configurable: true });
}
