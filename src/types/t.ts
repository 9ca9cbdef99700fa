import type { Converter } from '../engine/converter.js';
import { listOf } from '../support/excerpt.js';
import { type Class, get, isObject } from '../support/objects.js';
import { partialOf } from './classes.js';
import { withCoercions } from './coercions.js';
import { codec, refined } from './custom.js';
import { type DateFormat, dates } from './dates.js';
import { enumOf, enumValues } from './enums.js';
import { setOf, tupleOf } from './lists.js';
import { bigint, int } from './numbers.js';
import type { FieldKey, Infer as InferType, Raw, Type, TypeLike, Via } from './public.js';
import { mapOf, recordOf } from './records.js';
import { invalid, makeType, resolve, resolveSource } from './resolve.js';
import { tagged } from './tagged.js';
import { nullable, unionOf } from './unions.js';
import { unknown } from './unknown.js';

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

/** The types that have no class or constructor to stand for them. */
export const t = Object.freeze({
  /** A safe integer. */
  int: makeType<number>(() => int),

  /** Anything, null too, passed by reference. */
  unknown: makeType<unknown>(() => unknown),

  /** A bigint, written as a string or, with `wire: 'number'`, as bare digits. */
  bigint: (options?: { wire?: 'string' | 'number' }): Type<bigint> =>
    makeType(() => bigint(options?.wire === 'number' ? 'number' : 'string')),

  date: ({ format = 'iso' }: { format?: DateFormat } = {}): Type<Date> =>
    makeType(
      () =>
        (get(dates, format) as Converter | undefined) ??
        invalid(`t.date has no such format. Write one of ${listOf(Object.keys(dates))}`),
    ),

  array: <S extends TypeLike>(element: S): Type<InferType<S>[]> =>
    makeType(() => resolve([element])),

  set: <S extends TypeLike>(element: S): Type<Set<InferType<S>>> =>
    makeType(() => setOf(resolve(element))),

  tuple: <S extends TypeLike[]>(...elements: S): Type<{ [I in keyof S]: InferType<S[I]> }> =>
    makeType(() => tupleOf(elements.map(resolve))),

  record: <S extends TypeLike>(value: S): Type<Record<string, InferType<S>>> =>
    makeType(() => recordOf(resolve(value))),

  map: <S extends TypeLike>(value: S): Type<Map<string, InferType<S>>> =>
    makeType(() => mapOf(resolve(value))),

  /** A member of a TypeScript enum, or of a list. */
  enum<const E extends readonly Literal[] | Record<string, Literal>>(
    members: E,
  ): Type<E extends readonly (infer V)[] ? V : E[keyof E]> {
    const values = isObject(members) ? enumValues(members) : [];
    return makeType(() => literals(values));
  },

  literal: <const V extends Literal>(value: V): Type<V> => makeType(() => literals([value])),

  nullable: <S extends TypeLike>(type: S): Type<InferType<S> | null> =>
    makeType(() => nullable(resolve(type))),

  /** The first member that fits. */
  union: <S extends TypeLike[]>(...members: S): Type<InferType<S[number]>> =>
    makeType(() =>
      members.length > 0
        ? unionOf(members.map(resolve))
        : invalid('t.union needs members. Write t.union(A, B)'),
    ),

  /** The class that the value under the JSON key `tag` names. */
  tagged<C extends Record<string, ClassLike>, F extends ClassLike = never>(
    tag: string,
    cases: C,
    options: { fallback?: F } = {},
  ): Type<Made<C[keyof C] | NoInfer<F>>> {
    const names = Object.keys(cases);
    const specs = [...Object.values(cases), ...('fallback' in options ? [options.fallback] : [])];
    return makeType<never>(() =>
      ofClasses('t.tagged', specs, (types) =>
        tagged({
          tag,
          cases: new Map(names.map((name, index) => [name, types[index]!])),
          fallback: types[names.length],
        }),
      ),
    );
  },

  /** A plain object of just the fields that were sent. */
  partial: <T extends object>(
    target: Class<T> | (() => Class<T>),
  ): Type<Partial<Pick<T, FieldKey<T>>>> =>
    makeType(() => ofClasses('t.partial', [target], ([type]) => partialOf(type!))),

  /** `type`, where `test` passes. `expected` completes the words "expected …" in an issue. */
  refine: <S extends TypeLike>(
    type: S,
    test: (value: InferType<S>) => boolean,
    expected = 'a valid value',
  ): Type<InferType<S>> => makeType(() => refined(resolve(type), test, expected)),

  /** `type`, which `via` also makes from a value that fits `from`. */
  coerce: <S extends TypeLike, F extends TypeLike>(
    type: S,
    from: F,
    via: Via<Raw<InferType<F>>>,
  ): Type<InferType<S>> =>
    makeType(() => withCoercions(resolve(type), [{ from: resolveSource(from), via }])),

  /** Any value, carried in JSON as `wire`. */
  codec: <W extends TypeLike, T>(
    wire: W,
    functions: {
      is(value: unknown): boolean;
      inflate(wire: InferType<W>): T;
      deflate(value: T): InferType<W>;
    },
  ): Type<T> =>
    makeType(() =>
      (['is', 'inflate', 'deflate'] as const).every((key) => typeof functions?.[key] === 'function')
        ? codec(resolve(wire), functions)
        : invalid('t.codec needs three functions. Write t.codec(Wire, { is, inflate, deflate })'),
    ),
});

// eslint-disable-next-line @typescript-eslint/no-namespace -- the only way to spell `t.Infer`
export declare namespace t {
  /** The values of a type, as they are in an instance. */
  type Infer<S> = InferType<S>;
}
