import { mustBeBoolean, type OptionTable } from '../../catalog/option.js';

export interface OmitDefaultsOptions {
  /** When deflating, a field that equals its default or its initializer gives no key. */
  omitDefaults?: boolean;
}

const table: OptionTable<OmitDefaultsOptions> = { omitDefaults: { check: mustBeBoolean } };

export const omitDefaultsOptions = { model: table, call: table };
