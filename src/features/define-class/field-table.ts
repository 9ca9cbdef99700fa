import type { FieldOptions } from '../../catalog/catalog.js';
import { Attr, isOptions } from '../../decorators/decorators.js';
import type { Builder } from '../../metadata/store.js';
import { type Class, type Dict, isArray } from '../../support/objects.js';
import type { Infer, TypeLike, Via } from '../../types/public.js';
import { Coerce } from '../coercion/coerce.js';
import { Lazy } from '../managed/lazy.js';

type CoercionPair = readonly [from: TypeLike, via: Via];

/** A field of `defineClass`, with its options. */
export interface FieldDefinition extends FieldOptions {
  /** What `@Attr` would be given first. */
  type: TypeLike;
  /** `true`, or a builder. */
  lazy?: boolean | Builder;
  /** What `@Coerce` would be given: `true` for nothing, a function, `[From, via]`, or a list of those pairs. */
  coerce?: boolean | Via | CoercionPair | readonly CoercionPair[];
}

export type Fields = Record<string, TypeLike | FieldDefinition>;

/** Like `Fields`, but leaves `coerce` for `WithPair` and `WithPairs` to type. */
export type OpenFields = Record<
  string,
  TypeLike | (Omit<FieldDefinition, 'coerce'> & { coerce?: unknown })
>;

// Not exported, so that the compiler writes it out in a library's declarations, which cannot name it.
type ValueOf<D> = D extends TypeLike
  ? Infer<D>
  : D extends { type: infer S }
    ? Infer<S> | (D extends { nullable: true } ? null : never)
    : never;

/** The type of a field's value, from its entry in a table. */
export type FieldValue<D> = ValueOf<D>;

type KeysWith<F, Options> = { [K in keyof F]: F[K] extends Options ? K : never }[keyof F];
type Values<F> = { -readonly [K in keyof F]: ValueOf<F[K]> };
type WithOptional<T, K extends keyof T> = Omit<T, K> & Partial<Pick<T, K>>;
type WithReadonly<T, K> = Omit<T, K & keyof T> & Readonly<Pick<T, K & keyof T>>;
type Flat<T> = { [K in keyof T]: T[K] } & {};

/** The type of an instance of the class that a table of fields defines. */
export type InstanceOf<F> = Flat<
  WithReadonly<
    WithOptional<Values<F>, KeysWith<F, { optional: true }>>,
    KeysWith<F, { readonly: true }>
  >
>;

type LooseDecorator = (...args: unknown[]) => (target: object, key: string) => void;

/**
 * Returns the arguments of each `@Coerce` that the option `coerce` stands for, from top to bottom.
 */
function coerceArgumentsFor(option: unknown): unknown[][] {
  if (!option) return [];
  if (option === true) return [[]];
  if (!isArray(option)) return [[option]];
  return isArray(option.at(-1)) ? (option as unknown[][]) : [option];
}

/** Declares each field of a table, as its decorators would. */
export function declareTable(target: Class, fields: Fields): void {
  for (const [key, field] of Object.entries(fields)) {
    const definition = (isOptions(field) ? field : { type: field }) as unknown as Dict;
    const { type, lazy, coerce, ...rest } = definition;
    const applyDecorator = (decorator: unknown, ...args: unknown[]) =>
      (decorator as LooseDecorator)(...args)(target.prototype as object, key);
    applyDecorator(Attr, type, rest);
    if (lazy) applyDecorator(Lazy, lazy === true ? undefined : lazy);
    for (const args of [...coerceArgumentsFor(coerce)].reverse()) applyDecorator(Coerce, ...args);
  }
}
