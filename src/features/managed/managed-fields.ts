import { features } from '../../metadata/feature.js';
import { planOf } from '../../metadata/make-plan.js';
import type { Field, Plan } from '../../metadata/plan.js';
import { cached } from '../../support/cache.js';
import { type Class, classOf } from '../../support/objects.js';
import type { ManagedField } from './managed-field.js';
import { OwnField } from './own-field.js';
import { isManaged } from './state.js';

declare module '../../metadata/feature.js' {
  interface Feature {
    /**
     * Returns a managed field with the feature's own storage, or undefined if that does not apply.
     */
    manage?(plan: Plan, field: Field): ManagedField | undefined;
  }
}

/** Creates a managed field: that of the first feature that offers one, or else an `OwnField`. */
function createManagedField(plan: Plan, field: Field): ManagedField {
  for (const feature of features) {
    const managed = feature.manage?.(plan, field);
    if (managed) return managed;
  }
  return new OwnField(plan, field);
}

const byPlan = new WeakMap<Plan, (ManagedField | undefined)[]>();

/** Returns a class's managed fields by field index, with undefined for the others. Cached. */
export const managedFieldsOf = (plan: Plan) =>
  cached(byPlan, plan, () =>
    plan.fields.map((field) =>
      isManaged(field, plan.options) ? createManagedField(plan, field) : undefined,
    ),
  );

/** Returns the class's managed field for the property `key`, or undefined. */
export function findManagedField(target: Class, key: string): ManagedField | undefined {
  const plan = planOf(target);
  const field = plan.byKey.get(key);
  return field && managedFieldsOf(plan)[field.index];
}

/** Returns the managed field for the property `key` in the instance's class, or undefined. */
export const findManagedFieldOfInstance = (self: object, key: string) =>
  findManagedField(classOf(self), key);
