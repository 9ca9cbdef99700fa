import { mustBeBoolean, type OptionTable } from '../../catalog/option.js';

export interface OutputOptions {
  /** When deflating, a field that is null gives no key. */
  omitNull?: boolean;
  /**
   * When deflating, an instance is written by the declared class, and not by its subclass. It holds
   * if either that class or the call asks for it.
   */
  exact?: boolean;
}

const table: OptionTable<OutputOptions> = {
  omitNull: { check: mustBeBoolean },
  exact: { check: mustBeBoolean },
};

export const outputOptions = { model: table, call: table };
