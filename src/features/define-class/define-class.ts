import type { ModelOptions } from '../../catalog/catalog.js';
import { argumentKeysOf } from '../../metadata/arguments.js';
import { classRecord } from '../../metadata/store.js';
import { type Class, type Dict, put } from '../../support/objects.js';
import { Model } from '../model/model.js';
import type { WithPair, WithPairs } from './coercion-types.js';
import { declareTable, type Fields, type InstanceOf, type OpenFields } from './field-table.js';

/** Decorates a class from a table of fields. */
export function declareFields(target: Class, fields: Fields, options?: ModelOptions): void {
  declareTable(target, fields);
  Model(options)(target);
}

/** Returns a class whose constructor sets these properties from its arguments. */
const makeClassWithArguments = (keys: readonly string[]): Class =>
  class {
    constructor(...values: unknown[]) {
      for (const [index, key] of keys.entries())
        if (values[index] !== undefined) put(this as Dict, key, values[index]);
    }
  };

/** Makes a class from a table of fields, whose constructor takes those that `args` names. */
export function defineClass<
  const F extends OpenFields,
  const Keys extends readonly (keyof F & string)[],
  From = object,
  Froms = object,
>(
  name: string,
  fields: F & WithPair<From> & WithPairs<Froms>,
  options: ModelOptions<InstanceOf<NoInfer<F>>> & {
    /** The names of the fields that the constructor takes, in order. */
    args: Keys;
  },
): new (...args: ArgumentsOf<InstanceOf<F>, Keys>) => InstanceOf<F>;
/** Makes a class from a table of fields, just as decorators would. */
export function defineClass<const F extends OpenFields, From = object, Froms = object>(
  name: string,
  fields: F & WithPair<From> & WithPairs<Froms>,
  options?: ModelOptions<InstanceOf<NoInfer<F>>>,
): new () => InstanceOf<F>;
/** The same for a table whose type is not known key by key. */
export function defineClass<const F extends Fields>(
  name: string,
  fields: F,
  options?: ModelOptions<InstanceOf<NoInfer<F>>>,
): new () => InstanceOf<F>;
export function defineClass(name: string, fields: Fields, options?: ModelOptions): Class {
  const bare = options?.args ? makeClassWithArguments(argumentKeysOf(options)) : class {};
  const target = Object.defineProperty(bare, 'name', { value: name });
  classRecord(target).isFromTable = true;
  declareFields(target, fields, options);
  return target;
}

/** The types of these properties, in order. Those at the end that may be undefined may be left out. */
type ArgumentsOf<Self, Keys> =
  Keys extends readonly [...infer Earlier, infer Last extends keyof Self]
    ? undefined extends Self[Last] ? ArgumentsOf<Self, Earlier> | ValuesAt<Self, Keys> : ValuesAt<Self, Keys>
    : []; // prettier-ignore

type ValuesAt<Self, Keys extends readonly unknown[]> = {
  -readonly [I in keyof Keys]: Self[Keys[I] & keyof Self];
};
