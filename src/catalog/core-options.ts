import type { Callback } from '../support/callback.js';
import type { Issue, MessageFunction } from '../support/errors.js';
import { listOf } from '../support/excerpt.js';
import { type Naming, namingOf, namings } from '../support/naming.js';
import {
  type Check,
  mustBeArray,
  mustBeBoolean,
  mustBeFunction,
  mustBeMessage,
  mustBeString,
  type OptionTable,
} from './option.js';

// The options that need no feature.

export interface CoreFieldOptions<Self> {
  /** The JSON key. An array is a path into nested objects and arrays, as in `['urls', 0]`. */
  name?: string | readonly (string | number)[];
  /** Other keys accepted on input. */
  aliases?: readonly string[];
  /** The key may be absent. That does not allow null. */
  optional?: boolean;
  /** JSON must give it, although it has an initializer or a default. `new` and `create` use those. */
  required?: boolean;
  /** The value may be null. That does not allow an absent key. */
  nullable?: boolean;
  /** For an absent key: a value, which is copied for each instance, or a function that gives one. */
  default?: Callback<[self: Self]> | string | number | bigint | boolean | object | null;
  /** `false`: never read from JSON. */
  input?: boolean;
  /** `false`: never written to JSON, nor echoed in an error. */
  output?: boolean;
  /** It is written, but its values are never echoed in an error. */
  secret?: boolean;
  /** Mapped only in a call that names one of these. */
  groups?: readonly string[];
  /** The whole text of the field's issues, or a function that gives it. It wins over `messages`. */
  message?: string | MessageFunction;
  /** Your own data, seen by `Mapper.describe` and by coercions. */
  meta?: unknown;
}

const mustBeStrings: Check = (value) =>
  mustBeArray(value) || ((value as unknown[]).some(mustBeString) && 'an array of strings');

const field: OptionTable<CoreFieldOptions<unknown>> = {
  name: { inFiles: (t) => t.union(String, [t.union(String, t.int)]) },
  aliases: { check: mustBeStrings, inFiles: () => [String] },
  optional: { check: mustBeBoolean, inFiles: () => Boolean },
  required: { check: mustBeBoolean, inFiles: () => Boolean },
  nullable: { check: mustBeBoolean, inFiles: () => Boolean },
  default: { inFiles: (t) => t.unknown, undescribed: true },
  input: { check: mustBeBoolean, inFiles: () => Boolean },
  output: { check: mustBeBoolean, inFiles: () => Boolean },
  secret: { check: mustBeBoolean, inFiles: () => Boolean },
  groups: { check: mustBeStrings, inFiles: () => [String] },
  message: { check: mustBeMessage, inFiles: () => String },
  meta: { inFiles: (t) => t.unknown },
};

export interface CoreModelOptions {
  /** How a property's name becomes a JSON key. By default it stays as it is. */
  naming?: Naming;
}

const mustBeNaming: Check = (value) =>
  typeof namingOf(value as Naming) !== 'function' &&
  `a function or one of ${listOf(Object.keys(namings))}`;

const model: OptionTable<CoreModelOptions> = { naming: { check: mustBeNaming, readsKeys: true } };

/** The options of a call that steps read as they go. */
export interface RunOptions {
  /** Handed to coercions as `ctx.context`. */
  context?: unknown;
  /** Told of each unknown key under `unknownKeys: 'warn'`. The default is `console.warn`. */
  onWarning?: (issue: Issue) => void;
  /** Gives each issue's text, as in another language. Undefined keeps the usual text. See `plainMessages`. */
  messages?: MessageFunction;
  /** How deep arrays and objects may nest. The default is 500. */
  maxDepth?: number;
  /** How many issues are gathered before giving up. The default is 100. */
  maxIssues?: number;
  /** How long JSON text may be. The default is 256 MiB. */
  maxBytes?: number;
}

export interface CoreCallOptions extends CoreModelOptions, RunOptions {
  /** Also map the fields, and run the rules, of these groups. */
  groups?: readonly string[];
  /** For JSON that only this program reads: `input`, `output` and `groups` hold nothing back. */
  storage?: boolean;
  /** `false` never calls `new Function`. */
  compile?: boolean;
}

const mustBeLimit: Check = (value) =>
  typeof value === 'number' ? !(value >= 1) && '1 or more' : 'a number';

const call: OptionTable<CoreCallOptions> = {
  naming: model.naming,
  groups: { check: mustBeArray },
  storage: { check: mustBeBoolean, lasts: 'input' },
  compile: { check: mustBeBoolean },
  context: { lasts: 'run' },
  onWarning: { lasts: 'run', check: mustBeFunction },
  messages: { lasts: 'run', check: mustBeFunction },
  maxDepth: { lasts: 'run', check: mustBeLimit },
  maxIssues: { lasts: 'run', check: mustBeLimit },
  maxBytes: { lasts: 'run', check: mustBeLimit },
};

export const coreOptions = { field, model, call };
