import { mustBeBoolean, type OptionTable } from '../../catalog/option.js';

export interface OutputOptions {
  /** When deflating, a field that is null gives no key. */
  omitNull?: boolean;
  /** When deflating, an instance is written by the declared class, and not by its subclass. */
  exact?: boolean;
}

const call: OptionTable<OutputOptions> = {
  omitNull: { check: mustBeBoolean },
  exact: { check: mustBeBoolean },
};

export const outputOptions = { call };
