import { type Check, mustBeBoolean, mustBeString, type OptionTable } from '../../catalog/option.js';

export interface LayoutOptions {
  /** The keys of this field's class lie in its owner's object. A string is put before each. */
  flatten?: boolean | string;
  /** This record or map takes, and checks, the keys that no other field takes. */
  rest?: boolean;
}

const mustBeFlagOrPrefix: Check = (value) =>
  mustBeBoolean(value) && mustBeString(value) && 'true, false or a string';

const field: OptionTable<LayoutOptions> = {
  flatten: { check: mustBeFlagOrPrefix, inFiles: (t) => t.union(Boolean, String) },
  rest: { check: mustBeBoolean, inFiles: () => Boolean },
};

export const layoutOptions = { field };
