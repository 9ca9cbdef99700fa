import { mustBeOneOf, type OptionTable } from '../../catalog/option.js';

export interface AccessorOptions {
  /**
   * Where lazy, coerced and other managed fields live. On the `'instance'`, the default, they look
   * like data. On the `'prototype'` they are far cheaper, but unseen by `Object.keys` and spread.
   * With `'none'` they are plain data, so they act on the mapper's calls and not on assignments.
   */
  accessors?: 'instance' | 'prototype' | 'none';
}

const model: OptionTable<AccessorOptions> = {
  accessors: {
    check: mustBeOneOf('instance', 'prototype', 'none'),
    freeValues: ['instance', 'none'],
  },
};

export const accessorOptions = { model };
