import { cached, type Class, type Dict, prototypeOf } from '../support/objects.js';
import type { ModelOptions } from './options.js';
import {
  type ClassRecord,
  type Coercible,
  type Declaration,
  lineage,
  ownRecords,
} from './store.js';

export interface Backing {
  get?(this: object): unknown;
  set?(this: object, value: unknown): void;
}

/** A getter with no setter, which is only ever written out. */
export const isComputed = (backing?: Backing): boolean => !!backing && !backing.set;

export interface Field extends Declaration {
  index: number;
  /** Reads and writes go through embody. */
  managed: boolean;
  /** The class's own getter and setter for the field, or those that `accessor` made. */
  backing?: Backing;
}

/**
 * A class's fields and options, with inheritance resolved. It does not look at types, because a
 * plain `new` needs the plan and may come before a thunk has a class to give.
 */
export interface Plan extends Coercible {
  target: Class;
  name: string;
  options: ModelOptions;
  fields: Field[];
  byKey: Map<string, Field>;
  /** It has a field or `@Model`. */
  mapped: boolean;
  adapt?: ClassRecord['adapt'];
}

/** Adds other libraries' metadata to a class's declarations. True if it found any. */
export type Interop = (
  target: Class,
  declarations: Map<string, Declaration>,
  problems: string[],
) => boolean;

/** `embody/core` cannot run class-validator's rules, and must not pass over them in silence. */
let interop: Interop = (target, declarations, problems) => {
  const storage = (globalThis as Dict).classValidatorMetadataStorage as
    { getTargetValidationMetadatas(target: Class): unknown[] } | undefined;
  const found =
    [...declarations.values()].some(({ rules }) => rules) ||
    !!storage?.getTargetValidationMetadatas(target).length;
  if (found) problems.push("it has class-validator rules. Import from 'embody', not 'embody/core'");
  return found;
};

export function useInterop(reader: Interop): void {
  interop = reader;
}

/** For each accessor that embody put on a prototype, the one that it stands in front of. */
export const intercepted = new WeakMap<object, Backing | undefined>();

export function backingOf(prototype: object | null, key: string): Backing | undefined {
  // The last prototype is Object's, whose `__proto__` accessor is no backing.
  if (!prototype || !prototypeOf(prototype)) return undefined;
  const found = Object.getOwnPropertyDescriptor(prototype, key);
  if (!found) return backingOf(prototypeOf(prototype), key);
  if (found.get && intercepted.has(found.get)) return intercepted.get(found.get);
  return found.get || found.set ? found : undefined;
}

export const optionsOf = (target: Class): ModelOptions =>
  Object.assign(
    {},
    ...lineage(target)
      .flatMap(ownRecords)
      .map(({ options }) => options),
  ) as ModelOptions;

export const asksForManaging = (field: Declaration): boolean =>
  !!(field.lazy || field.coerce || field.readonly || field.onChange) ||
  field.coercions.length + field.prepare.length > 0;

function makePlan(target: Class): Plan {
  const records = lineage(target).flatMap(ownRecords);
  const options = optionsOf(target);
  const problems = records.flatMap((record) => record.problems);
  const declarations = new Map<string, Declaration>();
  for (const { fields } of records) {
    const declared = [...fields.values()];
    // Standard decorators reach getters and accessors before fields, wherever they stand.
    if (declared.some(({ key }) => backingOf(target.prototype as object, key))) {
      declared.sort((a, b) => a.order - b.order);
    }
    for (const field of declared) {
      const inherited = declarations.get(field.key);
      const kept = field.mapped || !inherited ? field : inherited;
      declarations.set(field.key, { ...kept, problems: [...kept.problems] });
    }
  }
  const foreign = interop(target, declarations, problems);

  const fields = [...declarations.values()].map((declared, index): Field => {
    const backing = backingOf(target.prototype as object, declared.key);
    const computed = isComputed(backing);
    return {
      ...declared,
      ...(!declared.mapped && { input: false, output: false, optional: true }),
      ...(computed && { input: false }),
      ...(backing && !backing.get && { output: false }),
      index,
      backing,
      managed:
        !computed && (asksForManaging(declared) || !!(options.checkWrites && declared.mapped)),
    };
  });
  // A class's coercions make instances of that class, so they are of no use to a subclass.
  const own = ownRecords(target);
  return {
    target,
    name: target.name || 'An unnamed class',
    options,
    fields,
    byKey: new Map(fields.map((field) => [field.key, field])),
    mapped:
      foreign || fields.length + problems.length > 0 || records.some((record) => record.options),
    adapt: records.findLast((record) => record.adapt)?.adapt,
    coercions: own.flatMap((record) => record.coercions),
    prepare: own.flatMap((record) => record.prepare),
    problems,
  };
}

const plans = new WeakMap<Class, Plan>();

export const planOf = (target: Class): Plan =>
  plans.get(target) ?? cached(plans, target, () => makePlan(target));
