import type { Dict } from '../support/objects.js';

/** `embody/strict` adds a member to this. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it is there to be added to
export interface Strictness {}

/** `Strict` in a program that imports `embody/strict`, and `Loose` in any other. */
export type IfStrict<Strict, Loose> = 'strict' extends keyof Strictness ? Strict : Loose;

/** What inflates to a `T` with no coercion: a value of it, or its JSON. */
export type Input<T> =
  unknown extends T ? unknown
  : T extends bigint ? T | string | number
  : T extends string | number | boolean | null | undefined | ((...args: never[]) => unknown) ? T
  : T extends Uint8Array | RegExp | { href: string; searchParams: object } ? T | string
  : T extends ReadonlyMap<infer K, infer V> ? ReadonlyMap<Input<K>, Input<V>> | Record<string, Input<V>>
  : T extends ReadonlySet<infer E> ? ListOf<E>
  : T extends readonly (infer E)[] ? (E[] extends T ? ListOf<E> : Readonly<Inputs<T>>)
  : T | ObjectInput<T>; // prettier-ignore

type Inputs<T> = { [K in keyof T]: Input<T[K]> };

type ListOf<E> = readonly Input<E>[] | ReadonlySet<Input<E>>;

/** Any of an object's properties, each as a value or as JSON. */
export type PartialInputs<T> = { [K in keyof T]?: Input<T[K]> | undefined };

/**
 * A class that prints itself, as a Date or a Decimal does, is text or a number in JSON. Any other
 * may have keys there that are not its properties: a tag, or a field's other name.
 */
type ObjectInput<T> =
  string extends keyof T ? PartialInputs<T>
  : (PartialInputs<T> & object) | (PartialInputs<T> & Dict) | ('toString' extends keyof T ? string | number : never); // prettier-ignore
