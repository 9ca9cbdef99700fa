import type { Converter } from '../engine/converter.js';
import { listOf } from '../support/excerpt.js';
import { type Class, get, isObject } from '../support/objects.js';
import { partialOf } from './classes.js';
import { resolveSource, withCoercions } from './coercions.js';
import { codecOf, refined } from './custom.js';
import { DATE_FORMATS } from './date-formats.js';
import type { DateFormat } from './dates.js';
import { enumOf, enumValues } from './enums.js';
import { setOf, tupleOf } from './lists.js';
import { orNull } from './nullable.js';
import { bigintAs } from './numbers.js';
import type { FieldKey, Infer, Raw, Type, TypeLike, Via } from './public.js';
import { mapOf, recordOf } from './records.js';
import { intType, makeType, resolve, unknownType } from './resolve.js';
import { invalid } from './stand-ins.js';
import { taggedOf } from './tagged.js';
import { unionOf } from './unions.js';
import { unknown as anyValue } from './unknown.js';

// The members of `t`: the types that have no class or constructor to stand for them. Each is an
// export of its own, so that a bundler can leave out those that a program does not use.

export type { Infer } from './public.js';

type Literal = string | number | boolean | null;
type ClassLike = Class | (() => Class);
type Made<C> = C extends Class<infer T> ? T : C extends () => Class<infer T> ? T : never;

const isLiteral = (value: unknown) =>
  value === null ||
  Number.isFinite(value) ||
  typeof value === 'string' ||
  typeof value === 'boolean';

const literals = (values: unknown[]) =>
  values.length > 0 && values.every(isLiteral)
    ? enumOf(values)
    : invalid(
        't.enum and t.literal take strings, numbers, booleans or null. Write t.enum(["a", "b"])',
      );

/** Builds on types that must all be classes. */
function ofClasses(name: string, specs: unknown[], make: (types: Converter[]) => Converter) {
  const types = specs.map(resolve);
  const other = types.find((type) => !type.target || type.partial);
  if (!other) return make(types);
  return invalid(
    other.problem ??
      `${name} takes classes, not ${other.expected}. For other types write t.union(A, B)`,
  );
}

/** A safe integer. */
export const int: Type<number> = intType;

/** Anything, null too, passed by reference. */
export const unknown: Type<unknown> = /* @__PURE__ */ makeType(() => anyValue, unknownType);

/** A bigint, written as a string or, with `wire: 'number'`, as bare digits. */
export const bigint = (options?: { wire?: 'string' | 'number' }): Type<bigint> =>
  makeType(() => bigintAs(options?.wire === 'number' ? 'number' : 'string'));

/** A Date, written in the given format. The default is `'iso'`. */
export const date = ({ format = 'iso' }: { format?: DateFormat } = {}): Type<Date> =>
  makeType(
    () =>
      (get(DATE_FORMATS, format) as Converter | undefined) ??
      invalid(`t.date has no such format. Write one of ${listOf(Object.keys(DATE_FORMATS))}`),
  );

/** An array. `[T]` is the same. */
export const array = <S extends TypeLike>(element: S): Type<Infer<S>[]> =>
  makeType(() => resolve([element]));

/** A Set, which is an array in JSON. */
export const set = <S extends TypeLike>(element: S): Type<Set<Infer<S>>> =>
  makeType(() => setOf(resolve(element)));

/** An array with a type for each place. */
export const tuple = <S extends TypeLike[]>(
  ...elements: S
): Type<{ [I in keyof S]: Infer<S[I]> }> => makeType(() => tupleOf(elements.map(resolve)));

/** An object with any keys, and values of one type. */
export const record = <S extends TypeLike>(value: S): Type<Record<string, Infer<S>>> =>
  makeType(() => recordOf(resolve(value)));

/** A Map, which is an object in JSON. */
export const map = <S extends TypeLike>(value: S): Type<Map<string, Infer<S>>> =>
  makeType(() => mapOf(resolve(value)));

/** A member of a TypeScript enum, or of a list. */
function enumeration<const E extends readonly Literal[] | Record<string, Literal>>(
  members: E,
): Type<E extends readonly (infer V)[] ? V : E[keyof E]> {
  const values = isObject(members) ? enumValues(members) : [];
  return makeType(() => literals(values));
}

export { enumeration as enum };

/** Just this value. */
export const literal = <const V extends Literal>(value: V): Type<V> =>
  makeType(() => literals([value]));

/** `type`, or null. */
export const nullable = <S extends TypeLike>(type: S): Type<Infer<S> | null> =>
  makeType(() => orNull(resolve(type)));

/** The first member that fits. */
export const union = <S extends TypeLike[]>(...members: S): Type<Infer<S[number]>> =>
  makeType(() =>
    members.length > 0
      ? unionOf(members.map(resolve))
      : invalid('t.union needs members. Write t.union(A, B)'),
  );

/** The class that the value under the JSON key `tag` names. */
export function tagged<C extends Record<string, ClassLike>, F extends ClassLike = never>(
  tag: string,
  cases: C,
  options: { fallback?: F } = {},
): Type<Made<C[keyof C] | NoInfer<F>>> {
  const names = Object.keys(cases);
  const specs = [...Object.values(cases), ...('fallback' in options ? [options.fallback] : [])];
  return makeType<never>(() =>
    ofClasses('t.tagged', specs, (types) =>
      taggedOf({
        tag,
        cases: new Map(names.map((name, index) => [name, types[index]!])),
        fallback: types[names.length],
      }),
    ),
  );
}

/** A plain object of just the fields that were sent. */
export const partial = <T extends object>(
  target: Class<T> | (() => Class<T>),
): Type<Partial<Pick<T, FieldKey<T>>>> =>
  makeType(() => ofClasses('t.partial', [target], ([type]) => partialOf(type!)));

/** `type`, where `test` passes. `expected` completes the words "expected …" in an issue. */
export const refine = <S extends TypeLike>(
  type: S,
  test: (value: Infer<S>) => boolean,
  expected = 'a valid value',
): Type<Infer<S>> => makeType(() => refined(resolve(type), test, expected));

/** `type`, which `via` also makes from a value that fits `from`. */
export const coerce = <S extends TypeLike, F extends TypeLike>(
  type: S,
  from: F,
  via: Via<Raw<Infer<F>>>,
): Type<Infer<S>> =>
  makeType(() => withCoercions(resolve(type), [{ from: resolveSource(from), via }]));

/** Any value, carried in JSON as `wire`. */
export const codec = <W extends TypeLike, T>(
  wire: W,
  functions: {
    is(value: unknown): boolean;
    inflate(wire: Infer<W>): T;
    deflate(value: T): Infer<W>;
  },
): Type<T> =>
  makeType(() =>
    (['is', 'inflate', 'deflate'] as const).every((key) => typeof functions?.[key] === 'function')
      ? codecOf(resolve(wire), functions)
      : invalid('t.codec needs three functions. Write t.codec(Wire, { is, inflate, deflate })'),
  );
