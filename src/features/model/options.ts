import { mustBeFunction, type OptionTable } from '../../catalog/option.js';
import type { Callback } from '../../support/callback.js';

export interface LifecycleOptions<Self> {
  /** Makes the instance, for a constructor that takes arguments. */
  create?: Callback<[fields: Self], object>;
  /** Runs once all fields are set. What it throws becomes an issue. */
  after?: Callback<[self: Self]>;
}

const model: OptionTable<LifecycleOptions<unknown>> = {
  create: { check: mustBeFunction },
  after: { check: mustBeFunction },
};

export const lifecycleOptions = { model };
