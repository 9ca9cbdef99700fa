import type { Issue } from '../support/errors.js';
import type { Callback } from '../types/public.js';
import type { Naming } from './naming.js';

/** Options that a class, a mapper and a call share. The class's setting wins. */
export interface KeyOptions {
  /** How a property's name becomes a JSON key. By default it stays as it is. */
  naming?: Naming;
  /** What to do with a key that no field takes. The default is `'ignore'`. */
  unknownKeys?: 'ignore' | 'warn' | 'error' | 'keep';
  /** Standard coercions for every field. */
  coerce?: boolean;
}

/** The options of `@Model`, and the last argument of `defineClass`. */
export interface ModelOptions<Self = unknown> extends KeyOptions {
  /** Check every assignment to a field. */
  checkWrites?: boolean;
  /**
   * Where lazy, coerced and other managed fields live. On the `'instance'`, the default, they look
   * like data. On the `'prototype'` they are far cheaper, but unseen by `Object.keys` and spread.
   */
  accessors?: 'instance' | 'prototype';
  /** Makes the instance, for a constructor that takes arguments. */
  create?: Callback<[fields: Self], object>;
  /** Runs once all fields are set. What it throws becomes an issue. */
  after?: Callback<[self: Self]>;
  /** What the class stands for, in JSON Schema. A subclass does not inherit it. */
  description?: string;
}

/** The options of `@Attr` and `@Obj`. */
export interface FieldOptions<Self = unknown, Value = unknown> {
  /** The JSON key. An array is a path into nested objects and arrays, as in `['urls', 0]`. */
  name?: string | readonly (string | number)[];
  /** The keys of this field's class lie in its owner's object. A string is put before each. */
  flatten?: boolean | string;
  /** This record or map takes, and checks, the keys that no other field takes. */
  rest?: boolean;
  /** It is written, but its values are never echoed in an error. */
  secret?: boolean;
  /** Other keys accepted on input. */
  aliases?: readonly string[];
  /** The key may be absent. That does not allow null. */
  optional?: boolean;
  /** The value may be null. That does not allow an absent key. */
  nullable?: boolean;
  /** For an absent key: a value, which is copied for each instance, or a function that gives one. */
  default?: Callback<[self: Self]> | string | number | bigint | boolean | object | null;
  /** `false`: never read from JSON. */
  input?: boolean;
  /** `false`: never written to JSON, nor echoed in an error. */
  output?: boolean;
  /** Mapped only in a call that names one of these. */
  groups?: readonly string[];
  /** Assignment throws once the instance is built. */
  readonly?: boolean;
  /** Runs after each successful assignment. */
  onChange?: Callback<[self: Self, value: Value, old: Value | undefined]>;
  /** class-validator decorators, as in `[IsEmail()]`. */
  rules?: readonly ((target: object, key: string) => void)[];
  /** Your own data, seen by `Mapper.describe` and by coercions. */
  meta?: unknown;
  /** What the field means, for JSON Schema and `Mapper.describe`. */
  description?: string;
  /** A sample for JSON Schema and `Mapper.describe`: JSON, or a value of the field. */
  example?: unknown;
  /** Marks the field so in JSON Schema and `Mapper.describe`. It is still mapped. */
  deprecated?: boolean;
}

/** Builds an absent value: a function, or the name of a method. */
export type Builder<Self = unknown> = Callback<[self: Self]> | string;

/** The options of a mapper, and of any one call. */
export interface MapperOptions extends KeyOptions {
  /** Instances remember their JSON, and write back unchanged whatever the program did not change. */
  lossless?: boolean;
  /** Also map the fields, and run the rules, of these groups. */
  groups?: readonly string[];
  /** The groups of rules to run, apart from the groups of fields. `[]` runs every rule. */
  ruleGroups?: readonly string[];
  /** `'omit'`: when deflating, a field or element that leads back to an ancestor is left out. */
  cycles?: 'error' | 'omit';
  /** When deflating, a field that is null gives no key. */
  omitNull?: boolean;
  /** When deflating, an instance is written by the declared class, and not by its subclass. */
  exact?: boolean;
  /** As class-validator's: a field with none of embody's decorators is read only if it has a rule. */
  whitelist?: boolean;
  /** Handed to coercions as `ctx.context`. */
  context?: unknown;
  /** `false` never calls `new Function`. */
  compile?: boolean;
  /** Told of each unknown key under `unknownKeys: 'warn'`. The default is `console.warn`. */
  onWarning?: (issue: Issue) => void;
  /** How deep arrays and objects may nest. The default is 500. */
  maxDepth?: number;
  /** How many issues are gathered before giving up. The default is 100. */
  maxIssues?: number;
  /** How long JSON text may be. The default is 256 MiB. */
  maxBytes?: number;
}
