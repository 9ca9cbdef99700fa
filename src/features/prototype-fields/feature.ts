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

const isOnPrototype = ({ options }: Plan) => options.accessors === 'prototype';

/** For `@Model({ accessors: 'prototype' })`: managed fields that cost an instance next to nothing. */
export const prototypeFeature: Feature = {
  name: 'prototype',
  requires: [managedFeature],

  manage(plan, field) {
    if (!isOnPrototype(plan)) return undefined;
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
    if (!isOnPrototype(plan) || !isManaged(field, plan.options)) return;
    if (isBuiltInKey(field.key)) {
      problems.push(
        'every prototype has a member of this name. Rename the field, and set its name',
      );
    }
  },

  inflation({ completions }, { plan }, { receiver }) {
    if (receiver === 'partial' || !isOnPrototype(plan)) return;
    let isChecked = false;
    completions.unshift((self) => {
      if (!isChecked) refuseHiddenAccessors(self, plan);
      isChecked = true;
      return true;
    });
  },
};

/** A field that the compiler defines on the instance is found before the prototype's accessor. */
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

function defineAccessor(own: PrototypeField): void {
  const { key, backing } = own.field;
  const prototype = own.plan.target.prototype as object;
  const { storesTo } = own;

  /** A subclass has a field of its own, unless it came here through `super`. */
  function fieldFor(self: Dict): ManagedField | undefined {
    const { target, byKey } = planOf(classOf(self));
    if (self === target.prototype) return undefined;
    return byKey.get(key)?.backing?.get === backing?.get
      ? findManagedFieldOfInstance(self, key)
      : own;
  }

  function get(this: Dict & Record<symbol, unknown>) {
    const content = storesTo && this[storesTo];
    if (content instanceof Pending) return own.read(own.stateIn(this), this);
    if (content !== undefined && content !== NOT_TAKEN) return content;
    const managed = fieldFor(this);
    return managed
      ? managed.read(takeOverWithDefaults(managed, this), this)
      : backing?.get?.call(this);
  }

  function set(this: Dict, value: unknown) {
    const managed = fieldFor(this);
    if (!managed) return backing ? backing.set!.call(this, value) : define(this, key, value, true);
    assignViaPrototype(managed, this, value);
  }

  intercepted.set(get, backing);
  Object.defineProperty(prototype, key, { get, set, configurable: true });
}
