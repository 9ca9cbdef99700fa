import { mustBeBoolean, type OptionTable } from '../../catalog/option.js';

export interface TransparentOptions {
  /** The class's JSON is that of its one field. */
  transparent?: boolean;
}

const model: OptionTable<TransparentOptions> = { transparent: { check: mustBeBoolean } };

export const transparentOptions = { model };
