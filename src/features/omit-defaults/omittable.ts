import type { Mode } from '../../engine/converter.js';
import { takesFields } from '../../metadata/arguments.js';
import type { BoundField } from '../../metadata/bound-field.js';
import type { Plan } from '../../metadata/plan.js';

/**
 * The class's own setting wins over the call's. Where several members of a union may take the same
 * JSON, which is what `trial` means, a missing key could have it read as another.
 */
export function omitsDefaults(plan: Plan, { options }: Mode): boolean {
  if (options.keepsDefaults || options.trial) return false;
  return !!(plan.options.omitDefaults ?? options.omitDefaults);
}

/** Would the field get a value of its own again if its key were left out? */
export function mayOmitDefault(field: BoundField): boolean {
  const { plan, mode, mapped, writes, computed, names } = field;
  if (!omitsDefaults(plan, mode) || !mapped || !writes || computed || field.declared.required)
    return false;
  // An element keeps its place in an array, and a flattened field has no key to leave out.
  if (names[0]!.spread || names[0]!.some((key) => typeof key === 'number')) return false;
  return !!field.defaultFor || (!takesFields(plan) && field.hasInitializer());
}
