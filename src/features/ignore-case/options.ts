import { mustBeBoolean, type OptionTable } from '../../catalog/option.js';

export interface IgnoreCaseOptions {
  /** Keys are read in any letter case, and written as declared. Two that match one field are an issue. */
  ignoreCase?: boolean;
}

const model: OptionTable<IgnoreCaseOptions> = { ignoreCase: { check: mustBeBoolean } };
const call: OptionTable<IgnoreCaseOptions> = {
  ignoreCase: { check: mustBeBoolean, readsKeys: true },
};

export const ignoreCaseOptions = { model, call };
