import type { Class, Dict } from '../support/objects.js';
import { isArray, isPlain } from '../support/objects.js';
import type { FieldInfo } from './public.js';
import type { Run } from './run.js';

/** What a step returns once it has put its issue on the run. */
export const FAIL = Symbol('fail');

/**
 * Converts one value. `run.path` holds the value's path in its first `depth` places, and `parent`
 * is the instance whose field it is.
 */
export type Step = (value: unknown, run: Run, depth: number, parent?: object) => unknown;

export type Direction = 'inflater' | 'deflater';

/** Kinds of JSON value, as bits, so that a union can pass over members without trying them. */
export const Form = {
  null: 1,
  boolean: 2,
  number: 4,
  string: 8,
  array: 16,
  object: 32,
  /** The empty string is a value here, not a blank left in a form. */
  empty: 64,
  any: 127,
} as const;

export function formOf(value: unknown): number {
  if (typeof value === 'string') return Form.string;
  if (typeof value === 'number' || typeof value === 'bigint') return Form.number;
  if (typeof value === 'boolean') return Form.boolean;
  if (value === null) return Form.null;
  if (isArray(value)) return Form.array;
  return isPlain(value) ? Form.object : Form.any;
}

/** The options that shape steps. Steps are made once per mode and never look at options again. */
export interface ModeOptions {
  naming?: (key: string) => string;
  unknownKeys?: 'ignore' | 'warn' | 'error' | 'keep';
  coerce?: boolean;
  lossless?: boolean;
  groups?: readonly string[];
  compile?: boolean;
  whitelist?: boolean;
  /** Keys are property names, as in `Mapper.create`. */
  byKey?: boolean;
  /** Lazy values are checked at once, as a patch needs. */
  eager?: boolean;
  /** Inside a union, where one value may be tried more than once. */
  trial?: boolean;
}

/** What the types need from the mapper, which is built on them. */
export interface Mode extends Readonly<ModeOptions> {
  with(changes: ModeOptions): Mode;
  /** This mode without `byKey`, `eager` and `trial`, which hold for one input only. */
  readonly plain: Mode;
  /** Whatever `make` gives, kept for as long as `key` lives. */
  cached<T>(key: object, make: () => T): T;
  /** What the mapper keeps for each type that calls name. It is looked up on every call. */
  readonly roots: WeakMap<object, unknown>;
  /** The converter that a class's plan gives. */
  model(target: Class): Converter;
  /** The same for an instance, if its class is mapped. */
  modelOf(value: object): Converter | undefined;
  /** A quicker `walk` over an array, where code may be generated. */
  loop(element: Step, inline: string | undefined, walk: Step): Step;
}

/** Where a type is used. */
export interface Scope {
  mode: Mode;
  field?: FieldInfo;
  /** Standard coercions are on. They reach into containers, but not into classes. */
  coerce?: boolean;
  /** The value came out of a coercion, and coercions do not chain. */
  coerced?: boolean;
  /** `is` has passed the value, so tests need not run again. */
  finished?: boolean;
  /** The key that holds the tag, for a class in a tagged union. */
  tag?: string;
  partial?: boolean;
}

export interface SchemaScope extends Scope {
  target: string;
  output: boolean;
  /** A reference to a schema that is written once, under a name of its own. */
  define(key: object, name: string, make: () => Dict): Dict;
}

/** A field, as far as the types need to know it. */
export interface Member {
  key: string;
  name: string | readonly string[];
  type: Converter;
}

/** The one statement of a type's rules. */
export interface Converter {
  kind: string;
  /** For messages: "an integer". */
  expected: string;
  parts?: Converter[];
  /** JavaScript over `x` that is true only if both steps would return `x` as it is. */
  inline?: string;
  /** What is wrong with the type as it was written. */
  problem?: string;
  /** Of an enum. */
  values?: unknown[];
  /** Of a tagged union. */
  tag?: string;
  /** Of a class. */
  target?: Class;
  members?: Member[];
  /** Is this already a finished value of the type? */
  is(value: unknown): boolean;
  /** A scalar's standard coercion, which runs none of the user's code. */
  coerce?(value: unknown): unknown;
  /** The forms of JSON that it takes with no standard coercion. */
  forms(mode: Mode): number;
  inflater(scope: Scope): Step;
  deflater(scope: Scope): Step;
  schema(scope: SchemaScope): Dict;
  /** The type that a wrapper or a union hands this JSON to. */
  inner?(json: unknown, mode: Mode): Converter | undefined;
  /** The type of a container's element. */
  element?(key: string | number): Converter | undefined;
}

/** The innermost type that decides the shape of `json`. */
export function narrow(type: Converter, json: unknown, mode: Mode): Converter {
  const inner = type.inner?.(json, mode);
  return inner ? narrow(inner, json, mode) : type;
}

/** A converter that behaves as `type` except for `changes`. */
export const wrap = (kind: string, type: Converter, changes: Partial<Converter>): Converter => ({
  kind,
  expected: type.expected,
  parts: [type],
  is: type.is,
  forms: type.forms,
  inflater: type.inflater,
  deflater: type.deflater,
  schema: type.schema,
  inner: () => type,
  ...changes,
});

/** A step that is made on first use: for recursion, and for paths that are seldom taken. */
export function deferred(make: () => Step): Step {
  let step: Step | undefined;
  return (value, run, depth, parent) => (step ??= make())(value, run, depth, parent);
}

export const ADD_COERCE = 'add @Coerce to convert it';
