import { mustBeBoolean, mustBeOneOf, type OptionTable } from '../../catalog/option.js';

export interface CoercionOptions {
  /** Standard coercions for every field. */
  coerce?: boolean;
  /** With `'absent'`, standard coercions take `""` for a blank in a string field too. The default is `'kept'`. */
  blanks?: 'absent' | 'kept';
}

const table: OptionTable<CoercionOptions> = {
  coerce: { check: mustBeBoolean, readsKeys: true },
  blanks: { check: mustBeOneOf('absent', 'kept'), standsAlone: true },
};

export const coercionOptions = { model: table, call: table };
