import { mustBeOneOf, type OptionTable } from '../../catalog/option.js';

export interface UnknownKeyOptions {
  /** What to do with a key that no field takes. The default is `'ignore'`. */
  unknownKeys?: 'ignore' | 'warn' | 'error' | 'keep';
}

const table: OptionTable<UnknownKeyOptions> = {
  unknownKeys: { check: mustBeOneOf('ignore', 'warn', 'error', 'keep'), freeValues: ['ignore'] },
};

export const unknownKeyOptions = { model: table, call: table };
