import type { OptionTable } from '../../catalog/option.js';

export interface CoercionOptions {
  /** Standard coercions for every field. */
  coerce?: boolean;
}

const table: OptionTable<CoercionOptions> = { coerce: { readsKeys: true } };

export const coercionOptions = { model: table, call: table };
