import { mustBeBoolean, type OptionTable } from '../../catalog/option.js';

export interface ImmutableOptions {
  /** Instances are frozen once they are complete. A patch puts a new one in its owner's field. */
  immutable?: boolean;
}

const model: OptionTable<ImmutableOptions> = { immutable: { check: mustBeBoolean } };

export const immutableOptions = { model };
