import { mustBeOneOf, type OptionTable } from '../../catalog/option.js';

export interface CycleOptions {
  /** `'omit'`: when deflating, a field or element that leads back to an ancestor is left out. */
  cycles?: 'error' | 'omit';
}

const call: OptionTable<CycleOptions> = { cycles: { check: mustBeOneOf('error', 'omit') } };

export const cycleOptions = { call };
