import type { ModelOptions } from '../catalog/catalog.js';
import { services } from '../engine/services.js';
import { isArray } from '../support/objects.js';
import { isComputed } from './backing.js';
import type { Field, Plan } from './plan.js';

declare module '../engine/services.js' {
  interface Services {
    /** The getters with no setter whose values a class's `create` takes. */
    gettersTakenBy(plan: Plan): ReadonlySet<string>;
  }
}

/** True if the class's instances are made from their fields, by `args` or by `create`. */
export const takesFields = ({ options }: Plan): boolean => !!(options.args ?? options.create);

/** The keys of the fields in a class's `args`, in order. */
export const argumentKeysOf = ({ args }: ModelOptions): readonly string[] =>
  isArray(args) ? (args as string[]) : Object.keys(args ?? {});

/** True if the constructor is known to take the field. Of `create`, that is asked only for getters. */
export function isArgument(plan: Plan, { key, backing, input, mapped }: Field): boolean {
  if (plan.options.args || !plan.options.create) return argumentKeysOf(plan.options).includes(key);
  if (!mapped || !isComputed(backing)) return false;
  return input === true || !!services.gettersTakenBy?.(plan).has(key);
}
