import { mustBeBoolean, mustBeMessage, mustBeString, type OptionTable } from '../catalog/option.js';
import type { MessageFunction } from '../support/errors.js';
import { listOf } from '../support/excerpt.js';
import type { FieldKey } from '../support/field-key.js';
import { type AnyClass, type Class, get, isObject } from '../support/objects.js';
import { isWholeClass, notAClass, partialOf } from './classes.js';
import { resolveSource, withCoercions } from './coercions.js';
import { codecOf, refined } from './custom.js';
import { DATE_FORMATS, inWholeSeconds } from './date-formats.js';
import type { DateFormat } from './dates.js';
import { calendarDay } from './days.js';
import { type DecimalClass, decimalOf, decimalText } from './decimals.js';
import { enumOf, enumValues, isLiteral } from './enums.js';
import { exactDate } from './exact-dates.js';
import { enumWithFallback, openEnum } from './growing-enums.js';
import { keyedMapOf, keyedRecordOf } from './keys.js';
import { setOf, tupleOf } from './lists.js';
import { orNull } from './nullable.js';
import { bigintAs, int as safeInteger } from './numbers.js';
import { Infer, type Raw, type Type, type TypeLike, type Via } from './public.js';
import { mapOf, recordOf } from './records.js';
import { makeType, resolve, unknownType } from './resolve.js';
import { invalid } from './stand-ins.js';
import { invalidOptions } from './type-options.js';
import { unionOf } from './unions.js';
import { unknown as anyValue } from './unknown.js';

// The members of `t`: the types that have no class or constructor to stand for them. Each is an
// export of its own, so that a bundler can leave out those that a program does not use.

export type { Infer } from './public.js';

type Literal = string | number | boolean | null;
type Members = readonly Literal[] | Record<string, Literal>;
type MemberOf<E> = E extends readonly (infer V)[] ? V : E[keyof E];

/** Any value of the same kind as `V`. The `& {}` keeps the known ones among an editor's choices. */
type AnyLike<V> =
  V extends string ? string & {} : V extends number ? number & {} : V extends boolean ? boolean : never; // prettier-ignore

type KeyAndValue = [key: TypeLike, value: TypeLike];

/** An object need not have every member of an enum as a key. */
type RecordWith<K extends PropertyKey, V> =
  string extends K ? Record<string, V> : number extends K ? Record<K, V> : Partial<Record<K, V>>; // prettier-ignore

type RecordOf<Pair> = Pair extends [infer K, infer V]
  ? RecordWith<Infer<K> & (string | number), Infer<V>>
  : never;

type MapOf<Pair> = Pair extends [infer K, infer V] ? Map<Infer<K>, Infer<V>> : never;

const literals = (values: unknown[], make = enumOf) =>
  values.length > 0 && values.every(isLiteral)
    ? make(values)
    : invalid(
        't.enum and t.literal take strings, numbers, booleans or null. Write t.enum(["a", "b"])',
      );

/** A safe integer. */
export const int: Type<number> = /* @__PURE__ */ makeType(() => safeInteger);

/** Anything, null too, passed by reference. */
export const unknown: Type<unknown> = /* @__PURE__ */ makeType(() => anyValue, unknownType);

/** The options of `t.bigint` and `t.decimal`. */
export interface WireOptions {
  /** Written in quotes, which is the default, or as bare digits. Both are read. */
  wire?: 'string' | 'number';
}

function invalidWire(name: string, options: WireOptions | undefined) {
  const wire = options?.wire ?? 'string';
  return wire === 'string' || wire === 'number'
    ? invalidOptions(name, options, { wire: {} })
    : invalid(`${name} has no such wire. Write "string" or "number"`);
}

/** A bigint, written as a string or, with `wire: 'number'`, as bare digits. */
export const bigint = (options?: WireOptions): Type<bigint> =>
  makeType(() => invalidWire('t.bigint', options) ?? bigintAs(options?.wire ?? 'string'));

/** An exact decimal, as an instance of a class such as decimal.js's or big.js's. */
export function decimal<T extends object>(target: DecimalClass<T>, options?: WireOptions): Type<T>;
/** An exact decimal that stays text, such as `'12.50'`. */
export function decimal(options?: WireOptions): Type<string>;
/** An exact decimal that stays text, such as `'12.50'`. */
export function decimal(target: undefined, options: WireOptions): Type<string>;
export function decimal(first?: DecimalClass | WireOptions, second?: WireOptions): Type {
  const [target, options] = isObject(first) ? [undefined, first as WireOptions] : [first, second];
  const wire = options?.wire ?? 'string';
  return makeType(() => {
    const mistake = invalidWire('t.decimal', options);
    if (mistake) return mistake;
    if (target === undefined) return decimalText(wire);
    return typeof target === 'function'
      ? decimalOf(target, wire)
      : invalid('t.decimal takes a class, or none. Write t.decimal(Decimal)');
  });
}

/** The options of `t.date`. */
export interface DateOptions {
  /** How it is written. The default is `'iso'`. */
  format?: DateFormat;
  /** `'seconds'` writes whole seconds, rounded down. The default is `'milliseconds'`. */
  precision?: 'seconds' | 'milliseconds';
  /** A Date that was read with digits past the millisecond is written with them, while its time is unchanged. */
  exact?: boolean;
}

/** A Date, written in the given format. */
export const date = (options: DateOptions = {}): Type<Date> => {
  const { format = 'iso', precision, exact } = options;
  const table = { format: {}, precision: {}, exact: { check: mustBeBoolean } };
  const make = exact ? exactDateAs : dateAs;
  return makeType(() => invalidOptions('t.date', options, table) ?? make(format, precision));
};

function exactDateAs(format: DateFormat, precision: DateOptions['precision']) {
  if (precision) return invalid('t.date is both exact and has a precision. Keep one');
  return ['iso', 'iso-seconds', 'sql'].includes(format)
    ? exactDate(DATE_FORMATS[format])
    : invalid('t.date is exact only in the formats "iso", "iso-seconds" and "sql"');
}

function dateAs(format: DateFormat, precision: DateOptions['precision']) {
  if (!get(DATE_FORMATS, format)) {
    const formats = listOf(Object.keys(DATE_FORMATS));
    return invalid(`t.date has no such format. Write one of ${formats}`);
  }
  if (precision === undefined || precision === 'milliseconds') return DATE_FORMATS[format];
  return precision === 'seconds'
    ? inWholeSeconds(format)
    : invalid('t.date has no such precision. Write "seconds" or "milliseconds"');
}

/** A day such as `'2024-02-29'`. It stays a string, so no time zone can move it. */
export const day: Type<string> = /* @__PURE__ */ makeType(() => calendarDay);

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

// Both forms have the type parameter of `array`, so that `(cond ? t.array : t.record)(T)` compiles.

/** An object whose keys have a type too: integers, an enum's members, or checked strings. */
export function record<S extends TypeLike>(...types: S & KeyAndValue): Type<RecordOf<S>>;
/** An object with any keys, and values of one type. */
export function record<S extends TypeLike>(value: S): Type<Record<string, Infer<S>>>;
export function record(...types: TypeLike[]): Type {
  const [first, second] = types;
  return makeType(() =>
    types.length === 2 ? keyedRecordOf(resolve(first), resolve(second)) : recordOf(resolve(first)),
  );
}

/** A Map whose keys are integers, an enum's members, or of any type that is written as text. */
export function map<S extends TypeLike>(...types: S & KeyAndValue): Type<MapOf<S>>;
/** A Map, which is an object in JSON. */
export function map<S extends TypeLike>(value: S): Type<Map<string, Infer<S>>>;
export function map(...types: TypeLike[]): Type {
  const [first, second] = types;
  return makeType(() =>
    types.length === 2 ? keyedMapOf(resolve(first), resolve(second)) : mapOf(resolve(first)),
  );
}

/** What becomes of a member that an enum does not list. With neither option it is an issue. */
export interface EnumOptions<Fallback, Open> {
  /** An unknown member becomes this value. */
  fallback?: Fallback;
  /** An unknown member is kept as it came. */
  open?: Open;
}

const ENUM_OPTIONS: OptionTable<EnumOptions<unknown, unknown>> = {
  fallback: {},
  open: { check: mustBeBoolean },
};

function enumWith(values: unknown[], { fallback, open }: EnumOptions<unknown, unknown>) {
  if (fallback === undefined) return literals(values, open ? openEnum : enumOf);
  if (open) return invalid('t.enum is both open and has a fallback. Keep one');
  if (!isLiteral(fallback)) return literals([fallback]);
  return literals(values, () => enumWithFallback(values, fallback));
}

/** A member of an enum that may grow. */
function enumeration<
  const E extends Members,
  const Fallback extends Literal = never,
  Open extends boolean = false,
>(
  members: E,
  options: EnumOptions<Fallback, Open>,
): Type<MemberOf<E> | NoInfer<Fallback> | (true extends Open ? AnyLike<MemberOf<E>> : never)>;
/** A member of a TypeScript enum, or of a list. */
function enumeration<const E extends Members>(members: E): Type<MemberOf<E>>;
function enumeration(members: Members, options?: EnumOptions<unknown, unknown>): Type {
  const values = isObject(members) ? enumValues(members) : [];
  return makeType(
    () => invalidOptions('t.enum', options, ENUM_OPTIONS) ?? enumWith(values, options ?? {}),
  );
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

/** A plain object of just the fields that were sent. */
export function partial<T extends object>(target: Class<T> | (() => Class<T>)): PartialOf<T>;
/** The same for a class whose constructor is not public. */
export function partial<S extends AnyClass | (() => AnyClass)>(target: S): PartialOf<Infer<S>>;
export function partial(target: unknown): Type {
  return makeType(() => {
    const type = resolve(target);
    return isWholeClass(type) ? partialOf(type) : notAClass('t.partial', type);
  });
}

type PartialOf<T> = Type<Partial<Pick<T, FieldKey<T>>>>;

/** The options of `t.refine`. */
export interface RefineOptions {
  /** Completes the words "expected …" in an issue. The default is `'a valid value'`. */
  expected?: string;
  /** The whole text, or a function that gives it. It wins over a field's, and over `messages`. */
  message?: string | MessageFunction;
}

const REFINE_OPTIONS: OptionTable<RefineOptions> = {
  expected: { check: mustBeString },
  message: { check: mustBeMessage },
};

/** `type`, narrowed by a type guard. A string as the last argument is `expected`. */
export function refine<S extends TypeLike, Narrowed extends Infer<S>>(
  type: S,
  test: (value: Infer<S>) => value is Narrowed,
  options?: string | RefineOptions,
): Type<Narrowed>;
/** `type`, where `test` passes. A string as the last argument is `expected`. */
export function refine<S extends TypeLike>(
  type: S,
  test: (value: Infer<S>) => boolean,
  options?: string | RefineOptions,
): Type<Infer<S>>;
export function refine(
  type: TypeLike,
  test: (value: never) => boolean,
  options?: string | RefineOptions,
): Type {
  const given: RefineOptions = isObject(options)
    ? options
    : { expected: options as string | undefined };
  const { expected = 'a valid value', message } = given;
  return makeType(
    () =>
      invalidOptions('t.refine', given, REFINE_OPTIONS) ??
      refined(resolve(type), test, expected, message),
  );
}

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
    /** Is this a finished value? The program may give one in place of the wire form. */
    is(value: unknown): boolean;
    /** Makes the value from its checked wire form. What it throws becomes an issue. */
    inflate(wire: Infer<W>): T;
    /** Makes the wire form from the value. */
    deflate(value: T): Infer<W>;
  },
): Type<T> =>
  makeType(() =>
    (['is', 'inflate', 'deflate'] as const).every((key) => typeof functions?.[key] === 'function')
      ? codecOf(resolve(wire), functions)
      : invalid('t.codec needs three functions. Write t.codec(Wire, { is, inflate, deflate })'),
  );
