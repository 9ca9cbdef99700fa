import { mustBeFunction, type OptionTable } from '../../catalog/option.js';
import type { Callback } from '../../support/callback.js';
import type { FieldKey } from '../../support/field-key.js';

/** Reports an issue with this text at a property's place in JSON. */
export type Fail<Key extends string = string> = Callback<[key: Key, text: string], void>;

export interface LifecycleOptions<Self> {
  /** Makes the instance, for a constructor that takes arguments. */
  create?: Callback<[fields: Self], object>;
  /** Runs once all fields are set, and after a parent class's. `fail` reports an issue at a property, and what it throws becomes one at the object. */
  after?: Callback<[self: Self, fail: Fail<FieldKey<Self>>]>;
}

const model: OptionTable<LifecycleOptions<unknown>> = {
  create: { check: mustBeFunction },
  after: { check: mustBeFunction },
};

export const lifecycleOptions = { model };
