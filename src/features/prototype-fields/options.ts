import { mustBeOneOf, type OptionTable } from '../../catalog/option.js';

export interface AccessorOptions {
  /**
   * Where lazy, coerced and other managed fields live. On the `'instance'`, the default, they look
   * like data. On the `'prototype'` they are far cheaper, but unseen by `Object.keys` and spread.
   */
  accessors?: 'instance' | 'prototype';
}

const model: OptionTable<AccessorOptions> = {
  accessors: { check: mustBeOneOf('instance', 'prototype'), offValue: 'instance' },
};

export const accessorOptions = { model };
