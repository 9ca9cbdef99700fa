import type { FieldOptions, ModelOptions } from '../catalog/catalog.js';
import { cached } from '../support/cache.js';
import type { Callback } from '../support/callback.js';
import { type Class, prototypeOf } from '../support/objects.js';

/** Builds an absent value: a function, or the name of a method. */
export type Builder<Self = unknown> = Callback<[self: Self]> | string;

/** The function that a class gives as its option `after`. */
export type AfterHook = NonNullable<ModelOptions['after']>;

/** All that one class says about one field. A feature may add more, with `extra`. */
export interface Declaration extends FieldOptions {
  key: string;
  /** Its place in the source, counted over all classes from 1. A copy in a derived class keeps it. */
  order: number;
  /** False for a field that is declared, but not for JSON. */
  mapped?: boolean;
  /** It has `@Attr`, `@Obj` or `@Transient`, which give a field's options. */
  hasAttr?: boolean;
  /** It holds no state to keep, as under `@Transient`, so `storage` does not open it. */
  transient?: boolean;
  /** Present but undefined where an import cycle hid the class. */
  type?: unknown;
  /** Standard coercions. */
  coerce?: boolean;
  /** From `IntersectionType`: a call must name a group of each of these lists too. */
  moreGroups?: (readonly string[])[];
  /** `PartialType` has copied it. */
  inUpdate?: boolean;
  lazy?: boolean;
  builder?: Builder;
  /** It is written `accessor x`. Only standard decorators can tell. */
  isAutoAccessor?: boolean;
  /** Each assignment is inflated, whatever the other options say. */
  checkWrites?: boolean;
  problems: string[];
}

/** All that one class says itself, without what it inherits. */
export interface ClassRecord {
  fields: Map<string, Declaration>;
  options?: ModelOptions;
  /** For a derived class: gives the `after` hooks that it takes from its sources. */
  carriedHooks?(): AfterHook[];
  /** `defineClass` has made the class, so it is known to have no initializer. */
  isFromTable?: boolean;
  problems: string[];
}

// Compilers give standard decorators a metadata object only if this symbol exists.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));

const records = new WeakMap<object, ClassRecord>();

export const newDeclaration = (key: string, order = 0): Declaration => ({
  key,
  order,
  problems: [],
});

/** `holder` is the class under legacy decorators, and its metadata object under standard ones. */
export const classRecord = (holder: object): ClassRecord =>
  cached(records, holder, () => ({ fields: new Map(), problems: [] }));

const pendingRecords = new WeakMap<object, () => void>();

/** For a class that is described piece by piece: `fill` makes its record, once that is asked for. */
export function fillRecordLater(target: Class, fill: () => void): void {
  pendingRecords.set(target, fill);
}

/** What a class says itself. Not every compiler chains a subclass's metadata to its parent's. */
export function ownRecords(target: Class): ClassRecord[] {
  const fill = pendingRecords.get(target);
  if (pendingRecords.delete(target)) fill!();
  const metadata = Object.getOwnPropertyDescriptor(target, METADATA)?.value as object;
  return [records.get(metadata), records.get(target)].filter((record) => !!record);
}

/** A class and its ancestors, the eldest first. */
export function lineage(target: unknown): Class[] {
  if (typeof target !== 'function' || !target.prototype) return [];
  return [...lineage(prototypeOf(target)), target as Class];
}

/** What a class and its ancestors say, the eldest first. */
export const allRecords = (target: Class): ClassRecord[] => lineage(target).flatMap(ownRecords);

/** A class's options, with its ancestors'. A subclass's `args` or `create` replaces both of its parent's. */
export function optionsOf(target: Class): ModelOptions {
  const merged: ModelOptions = {};
  for (const { options } of allRecords(target)) {
    if (options?.args) delete merged.create;
    if (options?.create) delete merged.args;
    Object.assign(merged, options);
  }
  return merged;
}

/** The `after` hooks of a class and its ancestors, the eldest first. One that is given twice counts once. */
export function afterHooksOf(target: Class): AfterHook[] {
  const hooks = allRecords(target).flatMap(({ carriedHooks, options }) => [
    ...(carriedHooks?.() ?? []),
    options?.after,
  ]);
  return [...new Set(hooks)].filter((hook) => !!hook);
}

type MetadataReader = { getMetadata?(name: string, target: object, key: string): unknown };

/** The type that the compiler emitted, which it does only where reflect-metadata is loaded. */
export const designType = (target: Class, key: string): unknown =>
  (Reflect as MetadataReader).getMetadata?.('design:type', target.prototype as object, key);
