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
    /** Gives a managed field that keeps its content in another way, if the class calls for one. */
    manage?(plan: Plan, field: Field): ManagedField | undefined;
  }
}

function manage(plan: Plan, field: Field): ManagedField {
  for (const feature of features) {
    const managed = feature.manage?.(plan, field);
    if (managed) return managed;
  }
  return new OwnField(plan, field);
}

const byPlan = new WeakMap<Plan, (ManagedField | undefined)[]>();

/** By field index. */
export const managedFieldsOf = (plan: Plan) =>
  cached(byPlan, plan, () =>
    plan.fields.map((field) => (isManaged(field, plan.options) ? manage(plan, field) : undefined)),
  );

/** A class's field under `key`, if it is managed. */
export function managedFieldOf(target: Class, key: string): ManagedField | undefined {
  const plan = planOf(target);
  const field = plan.byKey.get(key);
  return field && managedFieldsOf(plan)[field.index];
}

/** The same, of an instance's own class. */
export const managedFieldIn = (self: object, key: string) => managedFieldOf(classOf(self), key);
