import type { FieldOptions } from '../catalog/catalog.js';
import type { Callback } from '../support/callback.js';
import type { Path } from '../support/errors.js';
import type { FieldKey } from '../support/field-key.js';
import type { AnyClass, Class } from '../support/objects.js';
import type { IfStrict } from './strictness.js';

/** A type made by `t`, whose values are `T`. */
export interface Type<T = unknown> {
  /** For the compiler only. */
  readonly '~type': T;
}

/** Anything that can stand for a type: `String`, a class, `() => Class`, `[T]` or one of `t`. */
export type TypeLike = UnmistakableType | AnyClass<unknown>;

/** The same without `AnyClass`, which fits any function where `strictBindCallApply` is off. */
export type UnmistakableType =
  Type | Class<unknown> | BigIntConstructor | readonly TypeLike[] | (() => TypeLike);

/** The values of a type, as they are in an instance. */
export type Infer<S> =
  S extends Type<infer T> ? T
  : S extends StringConstructor ? string
  : S extends NumberConstructor ? number
  : S extends BooleanConstructor ? boolean
  : S extends BigIntConstructor ? bigint
  : S extends DateConstructor ? Date
  : S extends Uint8ArrayConstructor ? Uint8Array
  : S extends ArrayConstructor ? unknown[]
  : S extends ObjectConstructor ? Record<string, unknown>
  : S extends Class<infer T> ? T
  : S extends readonly (infer E)[] ? (TypeLike extends E ? unknown : Infer<E>)[]
  : S extends () => infer R ? (TypeLike extends R ? unknown : Infer<R>)
  : S extends AnyClass<infer T> ? T
  : never; // prettier-ignore

/** A value of `T` before it is inflated. An instance is its JSON then, so it has no methods. */
export type Raw<T> =
  T extends Date | bigint ? T | string | number
  : T extends Uint8Array | { href: string; searchParams: object } ? T | string
  : T extends (infer E)[] ? (E[] extends T ? Raw<E>[] : { [I in keyof T]: Raw<T[I]> })
  : T extends readonly unknown[] ? { [I in keyof T]: Raw<T[I]> }
  : T extends ReadonlyMap<unknown, infer V> ? T | Record<string, Raw<V>>
  : T extends ReadonlySet<infer E> ? T | Raw<E>[]
  : T extends object ? RawObject<T>
  : T; // prettier-ignore

type RawObject<T> = string extends keyof T
  ? { [K in keyof T]: Raw<T[K]> }
  : { [K in keyof T as K & FieldKey<T>]: Raw<T[K]> };

/** A field, as `Mapper.describe` and coercions see it. */
export interface FieldInfo extends Readonly<
  Omit<FieldOptions, 'name' | 'default' | 'onChange' | 'rules'>
> {
  /** The property's name. */
  readonly key: string;
  /** The JSON key, or the keys and indexes of a nested name. Under `flatten` and `rest` there are none. */
  readonly name: string | readonly IfStrict<string | number, string>[];
  /** Other keys accepted on input. */
  readonly aliases: readonly string[];
  /** The type as it was declared. */
  readonly type: TypeLike;
  /** The type in words: "an integer". */
  readonly expected: string;
  /** The key may be absent. */
  readonly optional: boolean;
  /** The value may be null. */
  readonly nullable: boolean;
  /** Not optional, and with no initializer, default or builder. */
  readonly required: boolean;
  /** It is inflated or built on its first read. */
  readonly lazy: boolean;
  /** Assignment throws once the instance is built. */
  readonly readonly: boolean;
  /** It is read from JSON. */
  readonly input: boolean;
  /** It is written to JSON. */
  readonly output: boolean;
  /** If there are any, it is mapped only in a call that names one. */
  readonly groups: readonly string[];
  /** Your own data, from the option `meta`. */
  readonly meta: unknown;
}

declare module '../support/details.js' {
  interface CommonDetails {
    /** The innermost field that the issue lies in, as `Mapper.describe` gives it. */
    readonly field?: FieldInfo;
  }
}

/** A coercion's second argument. */
export interface CoercionContext {
  /** Undefined only where the value is in no class. */
  readonly field: FieldInfo;
  /** The instance that owns the field. */
  readonly parent: unknown;
  /** JSON keys and array indexes, from the root to the value. */
  readonly path: Path;
  /** The `context` option of the call. */
  readonly context: unknown;
}

export type Via<T = unknown> = Callback<[value: T, context: CoercionContext]>;
