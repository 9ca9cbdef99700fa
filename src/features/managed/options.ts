import { mustBeBoolean, mustBeFunction, type OptionTable } from '../../catalog/option.js';
import type { Callback } from '../../support/callback.js';

export interface ManagedFieldOptions<Self, Value> {
  /** Assignment throws once the instance is built. */
  readonly?: boolean;
  /** Runs after each successful assignment. */
  onChange?: Callback<[self: Self, value: Value, old: Value | undefined]>;
}

const field: OptionTable<ManagedFieldOptions<unknown, unknown>> = {
  readonly: { check: mustBeBoolean, inFiles: () => Boolean },
  onChange: { check: mustBeFunction, undescribed: true },
};

export interface ManagedModelOptions {
  /** Check every assignment to a field. */
  checkWrites?: boolean;
  /** The class's own lazy fields are checked at once, whatever the call says. */
  force?: boolean;
}

const model: OptionTable<ManagedModelOptions> = {
  checkWrites: { check: mustBeBoolean },
  force: { check: mustBeBoolean, standsAlone: true },
};

export interface ManagedCallOptions {
  /** Lazy fields are checked at once. The default is true for `schema`, and false elsewhere. */
  force?: boolean;
}

const call: OptionTable<ManagedCallOptions> = {
  force: { check: mustBeBoolean, lasts: 'input', standsAlone: true },
};

export const managedOptions = { field, model, call };
