import { listOf, quote } from '../support/excerpt.js';
import type { Callback } from '../types/public.js';
import { type Naming, namingOf, namings } from './naming.js';

const UNKNOWN_KEYS = ['ignore', 'warn', 'error', 'keep'] as const;

/** Options that a class, a mapper and a call share. The class's setting wins. */
export interface KeyOptions {
  /** How a property's name becomes a JSON key. By default it stays as it is. */
  naming?: Naming;
  /** What to do with a key that no field takes. The default is `'ignore'`. */
  unknownKeys?: (typeof UNKNOWN_KEYS)[number];
  /** Standard coercions for every field. */
  coerce?: boolean;
}

export interface ModelOptions<Self = unknown> extends KeyOptions {
  /** Check every assignment to a field. */
  checkWrites?: boolean;
  /** Makes the instance, for a constructor that takes arguments. */
  create?: Callback<[fields: Self], object>;
  /** Runs once all fields are set. What it throws becomes an issue. */
  after?: Callback<[self: Self]>;
}

export interface FieldOptions<Self = unknown, Value = unknown> {
  /** The JSON key. An array of keys is a path into nested objects. */
  name?: string | readonly string[];
  /** Other keys accepted on input. */
  aliases?: readonly string[];
  optional?: boolean;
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
}

/** Builds an absent value: a function, or the name of a method. */
export type Builder<Self = unknown> = Callback<[self: Self]> | string;

export const FIELD_OPTIONS =
  'name aliases optional nullable default input output groups readonly onChange rules meta';
export const MODEL_OPTIONS = 'naming unknownKeys coerce checkWrites create after';
export const MAPPER_OPTIONS =
  'naming unknownKeys coerce lossless groups whitelist context compile onWarning maxDepth maxIssues maxBytes';

/** A misspelt `output` would leak a secret, so options are checked even where no compiler looks. */
export function optionProblems(options: object, known: string): string[] {
  const names = known.split(' ');
  return Object.entries(options).flatMap(([key, value]: [string, unknown]) => {
    const write = (what: string) => `the option ${key} must be ${what}`;
    if (!names.includes(key))
      return `there is no option ${quote(key)}. Write one of ${names.join(', ')}`;
    if (value === undefined) return [];
    if (key === 'naming' && typeof namingOf(value as Naming) !== 'function') {
      return write(`a function or one of ${listOf(Object.keys(namings))}`);
    }
    if (key === 'unknownKeys' && !UNKNOWN_KEYS.includes(value as never)) {
      return write(`one of ${listOf([...UNKNOWN_KEYS])}`);
    }
    if (/^(aliases|groups|rules)$/.test(key) && !Array.isArray(value)) return write('an array');
    if (/^(on|create|after)/.test(key) && typeof value !== 'function') return write('a function');
    if (key.startsWith('max') && !((value as number) >= 1)) return write('1 or more');
    return [];
  });
}
