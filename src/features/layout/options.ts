import type { OptionTable } from '../../catalog/option.js';

export interface LayoutOptions {
  /** The keys of this field's class lie in its owner's object. A string is put before each. */
  flatten?: boolean | string;
  /** This record or map takes, and checks, the keys that no other field takes. */
  rest?: boolean;
}

const field: OptionTable<LayoutOptions> = {
  flatten: { inFiles: (t) => t.union(Boolean, String) },
  rest: { inFiles: () => Boolean },
};

export const layoutOptions = { field };
