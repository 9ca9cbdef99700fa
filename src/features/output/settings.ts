import type { Mode } from '../../engine/converter.js';
import type { Plan } from '../../metadata/plan.js';

/** True if a class's null fields give no key. The class's own setting wins over the call's. */
export const omitsNull = (plan: Plan, { options }: Mode): boolean =>
  !options.keepsDefaults && !!(plan.options.omitNull ?? options.omitNull);

/** True if a subclass's instance is written by this class. A class cannot undo a call's `exact`. */
export const isWrittenExactly = (plan: Plan, { options }: Mode): boolean =>
  !!(plan.options.exact || options.exact);
