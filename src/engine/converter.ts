import { cached } from '../support/cache.js';
import type { KeyPath } from '../support/key-paths.js';
import { type Class, type Dict, isObject, isPlain } from '../support/objects.js';
import type { ModeOptions } from './mode-options.js';
import type { FieldProgram } from './program.js';
import type { Run } from './run.js';
import type { Step } from './step.js';
import type { Traits } from './traits.js';

/** The families of types. A `wrapper` has the same JSON as its one part. */
export type Kind =
  | 'string' | 'boolean' | 'number' | 'int' | 'bigint' | 'date' | 'url' | 'bytes' | 'enum'
  | 'decimal' | 'day' | 'file' | 'array' | 'tuple' | 'record' | 'class' | 'partial' | 'tagged' | 'envelope' | 'union' | 'nullable'
  | 'coerce' | 'recursive' | 'transparent' | 'unknown' | 'wrapper'; // prettier-ignore

/** A type at run time. It holds the type's rules, and makes the steps that inflate and deflate its values. */
export interface Converter extends Traits {
  /** Its family. Use it only in tables that cover every type, and otherwise test a trait. */
  kind: Kind;
  /** Describes its values in messages, as in "an integer". */
  expected: string;
  /** The types that this one is made of. */
  parts?: Converter[];
  /** A JavaScript test of `x` for generated code. It is true only if both steps would return `x` unchanged. */
  inline?: string;
  /** Set if the type was declared wrongly: the message that says how. */
  problem?: string;
  /** True if the value is already of this type, as an inflated value would be. */
  is(value: unknown): boolean;
  /** Returns the forms of JSON that it accepts with no standard coercion, as bits of `Form`. */
  forms(mode: Mode): number;
  /** Makes the step that validates JSON and converts it to a value. */
  inflater(scope: Scope): Step;
  /** Makes the step that validates a value and converts it to JSON. */
  deflater(scope: Scope): Step;
  /** Applies a scalar's standard coercion, or returns undefined. It runs none of the user's code. */
  coerce?(value: unknown): unknown;
  /**
   * Returns the inner type that its inflater would pass this JSON to, by the inflater's own logic.
   * Undefined if it reads or rejects the JSON itself, or if members must be tried and there is no `run`.
   */
  choose?(json: unknown, scope: Scope, run?: Run, depth?: number): Reader | undefined;
  /** For a codec: encodes a value as a value of its one part, or returns `FAIL`. */
  unwrap?(value: unknown, run: Run, depth: number): unknown;
  /** For a tagged union: returns the member that a value belongs to. */
  memberFor?(value: unknown): Converter | undefined;
  /** For a tagged union: stores the tags in `json` on a patched instance, so that it is written with them. */
  retag?(self: Dict, json: Dict, scope: Scope): void;
  /** Returns the type of a container's element, or of an envelope's content. */
  element?(key: string | number): Converter | undefined;
}

/** A class's field, as the types see it. */
export interface Member extends FieldProgram {
  /** Its JSON key, or the keys of a nested name. */
  readonly name: string | readonly (string | number)[];
}

/** The context in which a type is used. */
export interface Scope {
  mode: Mode;
  /** The field that has the type. Coercions are given its `info`. */
  field?: { readonly info: object };
  /** Standard coercions are on. They reach into containers, but not into classes. */
  coerce?: boolean;
  /** The value comes from the program, and not from input. That too applies within containers, but not classes. */
  own?: boolean;
  /** The value came out of a coercion, and coercions do not chain. */
  coerced?: boolean;
  /** `is` has passed the value, so tests need not run again. */
  finished?: boolean;
  /** For a member of a tagged union: the tags that lie in its object. */
  tags?: readonly KeyPath[];
  /** The class is read as a partial object. */
  partial?: boolean;
}

/** A type, with the scope in which it reads JSON. */
export interface Reader {
  type: Converter;
  scope: Scope;
}

/** A set of options, with the cache of everything that was made for them. */
export interface Mode {
  readonly options: Readonly<ModeOptions>;
  /** This mode without what `during` added. */
  readonly plain: Mode;

  /** Returns the mode with these options changed. */
  with(changes: ModeOptions): Mode;
  /** Returns the mode with changes that apply to one input, and not to later reads of its instances. */
  during(changes: ModeOptions): Mode;
  /** Caches what `make` returns, until `key` is collected or a feature is installed. */
  cached<T>(key: object, make: () => T): T;
  /** Returns the converter for a class, made from its fields. */
  classType(target: Class): Converter;
  /** Returns the converter for an instance's class, if that is mapped. */
  typeOfInstance(value: object): Converter | undefined;
}

/** Memoizes `make` by type and mode. */
export function cachedByType<T>(make: (type: Converter, mode: Mode) => T): typeof make {
  return (type, mode) => {
    const answers = mode.cached(make, () => new WeakMap<Converter, T>());
    return cached(answers, type, () => make(type, mode));
  };
}

/** Returns the scope for a tagged union's members: the outer one, with this union's tag added. */
export const underTag = ({ tag = [] }: Traits, scope: Scope): Scope => ({
  ...scope,
  tags: [...(scope.tags ?? []), ...(tag.length > 0 ? [tag] : [])],
});

/** Returns the scope for testing whether a value fits. Its steps are used once, so they are not compiled. */
export const trialScope = (scope: Scope): Scope => ({
  ...scope,
  mode: scope.mode.during({ dryRun: true, force: true, compile: false }),
});

/** Returns the innermost type that would read `json`. See `choose` for the meaning of `run`. */
export function readerOf(start: Reader, json: unknown, run?: Run, depth?: number): Reader {
  const next = start.type.choose?.(json, start.scope, run, depth);
  return next ? readerOf(next, json, run, depth) : start;
}

/** Returns the innermost type that would make a value from `json`. It stops at a codec, which makes its own. */
export function narrow(type: Converter, json: unknown, mode: Mode): Converter {
  const next = !type.unwrap && type.choose?.(json, { mode, coerce: mode.options.coerce });
  return next ? narrow(next.type, json, mode) : type;
}

/** Returns the fields of a class type, looking through any coercions or refinements around it. */
export const membersOf = (type: Converter, mode: Mode): readonly Member[] =>
  narrow(type, undefined, mode).members ?? [];

/** Makes a converter that behaves as `type` except for `changes`. It inherits no traits. */
export const wrap = (type: Converter, changes: Partial<Converter>): Converter => ({
  kind: 'wrapper',
  expected: type.expected,
  parts: [type],
  is: type.is,
  forms: type.forms,
  inflater: type.inflater,
  deflater: type.deflater,
  choose: (_, scope) => ({ type, scope }),
  ...changes,
});

/** True if a class has a `@Coerce` of its own. */
export function hasCoercions(target: Class, mode: Mode): boolean {
  const { converts, prepares } = mode.classType(target);
  return converts === 'coercion' || !!prepares;
}

/** True if the type is or contains a reference, not counting the fields of classes. */
export const holdsReference = ({ refers, parts }: Converter): boolean =>
  !!refers || !!parts?.some(holdsReference);

/** True if the type is a codec, or passes whole values to one. */
export const holdsCodec = ({ converts, element, parts }: Converter): boolean =>
  converts === 'codec' || (!element && !!parts?.some(holdsCodec));

/** Returns the forms of JSON that at least one of `types` accepts. */
export const formsOfAll = (types: Converter[], mode: Mode): number =>
  types.reduce((all, type) => all | type.forms(mode), 0);

/** True if the value is an instance of a class that has fields or `@Model`. */
export const isMappedInstance = (value: unknown, mode: Mode): value is Dict =>
  isObject(value) && !isPlain(value) && !!mode.typeOfInstance(value);
