import 'reflect-metadata/lite';
import { cached, type Class, type Dict, prototypeOf } from '../support/objects.js';
import type { Converter } from '../types/converter.js';
import type { Via } from '../types/public.js';
import type { Run } from '../types/run.js';
import type { Builder, FieldOptions, ModelOptions } from './options.js';

/** What `@Coerce` says of a field or of a class, top to bottom. */
export interface Coercible {
  coercions: [from: unknown, via: Via<never>][];
  prepare: Via<never>[];
  problems: string[];
}

/** A field's class-validator rules, for one set of groups. */
export interface Rules {
  /** Reports on `run`, whose issues from `mark` on may concern the value. */
  check(self: object, value: unknown, run: Run, depth: number, mark: number): void;
  async: boolean;
  /** There is none in these groups. */
  empty: boolean;
  /** Adds what JSON Schema can say of the rules. */
  annotate(schema: Dict, target: string): Dict;
  /** They refuse an absent value. */
  required(): boolean;
}

/** All that one class says about one field. */
export interface Declaration extends FieldOptions, Coercible {
  key: string;
  /** Its place in the source. */
  order: number;
  /** False for a field that has only `@Delegate`. */
  mapped?: boolean;
  /** Present but undefined where an import cycle hid the class. */
  type?: unknown;
  coerce?: boolean;
  lazy?: boolean;
  builder?: Builder;
  /** The members that are forwarded to the field's value. */
  delegated?: string[];
  /** The rest is for metadata from other libraries. This one: it has none of embody's decorators. */
  foreign?: boolean;
  rulesFor?(groups: readonly string[] | undefined): Rules | undefined;
  adapt?(type: Converter): Converter;
  /** The converter also runs for an absent key. */
  always?: boolean;
}

export interface ClassRecord extends Coercible {
  fields: Map<string, Declaration>;
  options?: ModelOptions;
  /** For a class that a JSON Schema judges. */
  adapt?(type: Converter): Converter;
}

// Compilers give standard decorators a metadata object only if this symbol exists.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));
const RECORD = Symbol('embody');

const coercible = (): Coercible => ({ coercions: [], prepare: [], problems: [] });

export const newDeclaration = (key: string, order = 0): Declaration => ({
  key,
  order,
  ...coercible(),
});

const stored = (holder: object) =>
  Reflect.getOwnMetadata(RECORD, holder) as ClassRecord | undefined;

/** `holder` is the class under legacy decorators, and its metadata object under standard ones. */
export function recordOf(holder: object): ClassRecord {
  const store = {
    get: stored,
    set: (_: object, record: ClassRecord) => Reflect.defineMetadata(RECORD, record, holder),
  };
  return cached(store, holder, () => ({ fields: new Map(), ...coercible() }));
}

/** What a class says itself. Not every compiler chains a subclass's metadata to its parent's. */
export function ownRecords(target: Class): ClassRecord[] {
  const metadata = Object.getOwnPropertyDescriptor(target, METADATA)?.value as object | undefined;
  return [metadata && stored(metadata), stored(target)].filter((record) => !!record);
}

/** A class and its ancestors, the eldest first. */
export function lineage(target: unknown): Class[] {
  if (typeof target !== 'function' || !target.prototype) return [];
  return [...lineage(prototypeOf(target)), target as Class];
}

export const designType = (target: Class, key: string): unknown =>
  Reflect.getMetadata('design:type', target.prototype as object, key);
