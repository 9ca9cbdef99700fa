import type { MapperOptions } from '../catalog/catalog.js';
import type { RunOptions } from '../catalog/core-options.js';
import { cached } from '../support/cache.js';
import type { KeyPath } from '../support/key-paths.js';
import { type Class, type Dict, isObject, isPlain } from '../support/objects.js';
import type { FieldProgram } from './program.js';
import type { Run } from './run.js';
import type { Step } from './step.js';

/** A `wrapper` has the same JSON as its one part. */
export type Kind =
  | 'string' | 'boolean' | 'number' | 'int' | 'bigint' | 'date' | 'url' | 'bytes' | 'enum'
  | 'decimal' | 'day' | 'file' | 'array' | 'tuple' | 'record' | 'class' | 'partial' | 'tagged' | 'envelope' | 'union' | 'nullable'
  | 'coerce' | 'recursive' | 'transparent' | 'unknown' | 'wrapper'; // prettier-ignore

/** The one statement of a type's rules. It makes the steps that convert the type's values. */
export interface Converter extends Traits {
  /** Only for tables that must say something of every type. For all else there are traits. */
  kind: Kind;
  /** For messages: "an integer". */
  expected: string;
  /** The types that this one is made of. */
  parts?: Converter[];
  /** JavaScript over `x` that is true only if both steps would return `x` as it is. */
  inline?: string;
  /** What is wrong with the type as it was written. */
  problem?: string;
  /** Is this already a finished value of the type? */
  is(value: unknown): boolean;
  /** The forms of JSON that it takes with no standard coercion. */
  forms(mode: Mode): number;
  inflater(scope: Scope): Step;
  deflater(scope: Scope): Step;
  /** A scalar's standard coercion, which runs none of the user's code. */
  coerce?(value: unknown): unknown;
  /**
   * What its inflater hands this JSON to, as the inflater's own function chooses. Undefined if it reads
   * or refuses the JSON itself. With no run it tries nothing, so a choice that needs trying stays open.
   */
  choose?(json: unknown, scope: Scope, run?: Run, depth?: number): Reader | undefined;
  /** For a codec: the value of its one part that a finished value stands for, or `FAIL`. */
  unwrap?(value: unknown, run: Run, depth: number): unknown;
  /** For a tagged union: the member that a finished value belongs to. */
  memberFor?(value: unknown): Converter | undefined;
  /** For a tagged union: has an instance that a patch keeps remember the tags in `json`. */
  retag?(self: Dict, json: Dict, scope: Scope): void;
  /** The type of a container's element, or of an envelope's content. */
  element?(key: string | number): Converter | undefined;
}

/** Facts about a type, so that other code need not test which type it is. */
export interface Traits {
  /** `is` passes every value that needs no coercion, and such a value is the same in JSON. */
  primitive?: boolean;
  /** It takes any value. */
  anything?: boolean;
  /** It holds any number of elements: as JSON does, or in a Set or a Map. */
  container?: 'json' | 'collection';
  /** The type of a container's keys, where not any text will do. */
  keys?: Converter;
  /** It hands each value to one of several types. */
  choice?: boolean;
  /** For a schema's choice: those types. They may lead back to it, so they are not its `parts`. */
  alternatives?(): Converter[];
  /** The user's own function may turn other values into this type's. */
  converts?: 'coercion' | 'codec';
  /** A function of the user's sees each value before its one part does. */
  prepares?: boolean;
  /** It takes any value, but under standard coercions reads it as this type. */
  coercesTo?: Converter;
  /** Its steps may give undefined, which stands for an absent value. */
  mayDrop?: boolean;
  /** Such steps also run for a value that is absent. */
  takesAbsent?: boolean;
  /** It is this type, or null. */
  nonNull?: Converter;
  /** Its values are some of this type's. */
  narrows?: Converter;
  /** Its values belong elsewhere, and its JSON only names them. */
  refers?: boolean;
  /** It stands for a type that was still being built. */
  forwardsTo?(): Converter;
  /** It reads a bare number in JSON text by its digits, and not as a double. */
  needsDigits?: boolean;
  /** Which of its spellings in JSON it writes. */
  wire?: string;
  /** Its values are just these. */
  values?: unknown[];
  /** The JSON keys of the value that picks a class. Empty where the object's one key does. */
  tag?: KeyPath;
  /** Its JSON is an envelope: an object that has the JSON of its one part under this key. */
  contentKey?: string;
  /** The class whose fields it has. */
  target?: Class;
  /** The class whose instances it has, and whose JSON is that of its one part. It is a codec too. */
  transparent?: Class;
  /** It has a class's fields, but in a plain object, and any may be absent. */
  partial?: boolean;
  /** A class's fields, once it is bound to a mode. */
  members?: readonly Member[];
}

/** A field, as far as the types need to know it. */
export interface Member extends FieldProgram {
  /** Its JSON key, or the keys of a nested name. */
  readonly name: string | readonly (string | number)[];
}

/** Where a type is used. */
export interface Scope {
  mode: Mode;
  /** The field that has the type. Its `info` is what coercions are told of it. */
  field?: { readonly info: object };
  /** Standard coercions are on. They reach into containers, but not into classes. */
  coerce?: boolean;
  /** The value is the program's own, and not input. That too reaches into containers, and not into classes. */
  own?: boolean;
  /** The value came out of a coercion, and coercions do not chain. */
  coerced?: boolean;
  /** `is` has passed the value, so tests need not run again. */
  finished?: boolean;
  /** For a member of a tagged union: the tags that lie in its object. */
  tags?: readonly KeyPath[];
  partial?: boolean;
}

/** A type in the scope that it reads under. */
export interface Reader {
  type: Converter;
  scope: Scope;
}

/**
 * The options that shape steps. Steps are made once per mode, and never look at options again. A
 * feature may add options that no caller can give, by `declare module`. Each must be JSON.
 */
export interface ModeOptions extends Omit<MapperOptions, keyof RunOptions | 'naming'> {
  naming?: (key: string) => string;
  /** Keys are property names, and not JSON keys. */
  byKey?: boolean;
  /** The values are the program's own, so they may set a field that no input may. */
  trusted?: boolean;
  /** Every field is written that some ordinary call may read or write. The result is only compared. */
  snapshot?: boolean;
  /** Dates, bigints and bytes are written as they are. */
  asProps?: boolean;
  /** Null stands for an absent value, in a field that may lack one and takes no null. */
  nullIsAbsent?: boolean;
  /** Deflating serves to check a finished value, so `t.refine` tests it too. */
  validates?: boolean;
  /** One value may be tried more than once. */
  trial?: boolean;
  /** The result is thrown away: only whether the value fits counts. */
  dryRun?: boolean;
  /** A field that has its default is written, whatever its class says. */
  keepsDefaults?: boolean;
  /** The result shares no object with the value. */
  copies?: boolean;
}

/** A set of options, with all that has been made for it. */
export interface Mode {
  readonly options: Readonly<ModeOptions>;
  /** This mode without what `during` added. */
  readonly plain: Mode;

  with(changes: ModeOptions): Mode;
  /** This mode with changes that hold for one input, and not for the instances made from it. */
  during(changes: ModeOptions): Mode;
  /** Whatever `make` gives, kept for as long as `key` lives and no feature is installed. */
  cached<T>(key: object, make: () => T): T;
  /** The converter that a class's fields give. */
  classType(target: Class): Converter;
  /** The same for an instance, if its class is mapped. */
  typeOfInstance(value: object): Converter | undefined;
}

/** Gives `make`, with its answer kept for each type under each mode. */
export function cachedByType<T>(make: (type: Converter, mode: Mode) => T): typeof make {
  return (type, mode) => {
    const answers = mode.cached(make, () => new WeakMap<Converter, T>());
    return cached(answers, type, () => make(type, mode));
  };
}

/** The scope of a tagged union's members, in whose objects its tag lies beside those of the unions around it. */
export const underTag = ({ tag = [] }: Traits, scope: Scope): Scope => ({
  ...scope,
  tags: [...(scope.tags ?? []), ...(tag.length > 0 ? [tag] : [])],
});

/** The scope for a choice that is tried and not acted on. Its steps are used once, so they are not compiled. */
export const trialScope = (scope: Scope): Scope => ({
  ...scope,
  mode: scope.mode.during({ dryRun: true, force: true, compile: false }),
});

/** The innermost type that would read `json`. See `choose` for the meaning of `run`. */
export function readerOf(start: Reader, json: unknown, run?: Run, depth?: number): Reader {
  const next = start.type.choose?.(json, start.scope, run, depth);
  return next ? readerOf(next, json, run, depth) : start;
}

/** The innermost type that would make a value from `json`. A codec makes its own, so this stops at one. */
export function narrow(type: Converter, json: unknown, mode: Mode): Converter {
  const next = !type.unwrap && type.choose?.(json, { mode, coerce: mode.options.coerce });
  return next ? narrow(next.type, json, mode) : type;
}

/** The fields of a class, whatever coercions or guards its type has around them. */
export const membersOf = (type: Converter, mode: Mode): readonly Member[] =>
  narrow(type, undefined, mode).members ?? [];

/** A converter that behaves as `type` except for `changes`. It has none of that type's traits. */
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

/** Does a value of this type refer to objects, other than through the fields of a class? */
export const holdsReference = ({ refers, parts }: Converter): boolean =>
  !!refers || !!parts?.some(holdsReference);

/** Is it a codec, or does it hand values to one? */
export const holdsCodec = ({ converts, element, parts }: Converter): boolean =>
  converts === 'codec' || (!element && !!parts?.some(holdsCodec));

/** The forms that any of `types` takes. */
export const formsOfAll = (types: Converter[], mode: Mode): number =>
  types.reduce((all, type) => all | type.forms(mode), 0);

/** True if the value is an instance of a class that has fields or `@Model`. */
export const isMappedInstance = (value: unknown, mode: Mode): value is Dict =>
  isObject(value) && !isPlain(value) && !!mode.typeOfInstance(value);
