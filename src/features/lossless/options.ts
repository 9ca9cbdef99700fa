import { mustBeBoolean, type OptionTable } from '../../catalog/option.js';

export interface LosslessOptions {
  /** Instances remember their JSON, and write back unchanged whatever the program did not change. */
  lossless?: boolean;
}

const call: OptionTable<LosslessOptions> = { lossless: { check: mustBeBoolean } };

export const losslessOptions = { call };
