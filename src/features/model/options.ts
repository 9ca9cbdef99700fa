import { mustBeFunction, type OptionTable } from '../../catalog/option.js';
import type { Callback } from '../../support/callback.js';
import type { FieldKey } from '../../support/field-key.js';

/** Reports an issue with this text at a property's place in JSON. */
export type Fail<Key extends string = string> = Callback<[key: Key, text: string], void>;

/** The last argument of `create` and of `after`. */
export interface HookContext {
  /** The `context` option of the call. */
  readonly context: unknown;
}

export interface LifecycleOptions<Self> {
  /**
   * Makes the instance, in place of `new`. It gets the fields in `args` if that is set, or else
   * all.
   */
  create?: Callback<[fields: Self, call: HookContext], object>;
  /** Runs once all fields are set, and after a parent class's. `fail` reports an issue at a property, and what it throws becomes one at the object. */
  after?: Callback<[self: Self, fail: Fail<FieldKey<Self>>, call: HookContext]>;
}

const model: OptionTable<LifecycleOptions<unknown>> = {
  create: { check: mustBeFunction },
  after: { check: mustBeFunction },
};

export const lifecycleOptions = { model };
