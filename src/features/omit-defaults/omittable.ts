import type { Mode } from '../../engine/converter.js';
import { takesFields } from '../../metadata/arguments.js';
import type { BoundField } from '../../metadata/bound-field.js';
import type { Plan } from '../../metadata/plan.js';

/**
 * True if the class omits defaults in this mode. The class's option overrides the call's. Always
 * false under `trial`, where several members of a union may accept the same JSON, so that a missing
 * key could change which one reads it.
 */
export function omitsDefaults(plan: Plan, { options }: Mode): boolean {
  if (options.keepsDefaults || options.trial) return false;
  return !!(plan.options.omitDefaults ?? options.omitDefaults);
}

/** True if the field's key may be omitted, because a default or initializer would restore it. */
export function mayOmitDefault(field: BoundField): boolean {
  const { plan, mode, mapped, writes, computed, names } = field;
  if (!omitsDefaults(plan, mode) || !mapped || !writes || computed || field.declared.required)
    return false;
  // An element keeps its place in an array, and a flattened field has no key to leave out.
  if (names[0]!.spread || names[0]!.some((key) => typeof key === 'number')) return false;
  return !!field.defaultFor || (!takesFields(plan) && field.hasInitializer());
}
