import { planOf } from '../../metadata/make-plan.js';
import type { Field, Plan } from '../../metadata/plan.js';
import { cached } from '../../support/cache.js';
import { classOf } from '../../support/objects.js';
import type { ManagedField } from './managed-field.js';
import { OwnField } from './own-field.js';
import { isManaged } from './state.js';

/** Gives a managed field that keeps its content in another way, if the class calls for one. */
export type FieldKind = (plan: Plan, field: Field) => ManagedField | undefined;

/** The other kinds, by the name of the feature that has each. */
export const fieldKinds = new Map<string, FieldKind>();

function manage(plan: Plan, field: Field): ManagedField {
  for (const kind of fieldKinds.values()) {
    const managed = kind(plan, field);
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

/** The field that an instance's own class has under `key`, if it is managed. */
export function managedFieldIn(self: object, key: string): ManagedField | undefined {
  const plan = planOf(classOf(self));
  const field = plan.byKey.get(key);
  return field && managedFieldsOf(plan)[field.index];
}
