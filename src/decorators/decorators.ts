import { delegate, routesOf } from '../fields/delegation.js';
import { Mapper } from '../mapper/mapper.js';
import { type Builder, FIELD_OPTIONS, MODEL_OPTIONS, optionProblems } from '../metadata/options.js';
import { type Coercible, type Declaration, lineage, ownRecords } from '../metadata/store.js';
import { define, isObject, isPlain } from '../support/objects.js';
import type { Via } from '../types/public.js';
import { isClass, isType } from '../types/resolve.js';
import { decorator, type Effect, interceptIfManaged, isBare } from './dialects.js';
import type {
  AttrDecorator,
  CoerceDecorator,
  DelegateFactory,
  FieldDecorator,
  LazyDecorator,
  ModelFactory,
  TransientDecorator,
} from './signatures.js';

/** A decorator that works with or without parentheses. */
const flexible =
  (effectOf: (...args: never[]) => Effect, bare = isBare) =>
  (...args: unknown[]) =>
    bare(args) ? decorator(effectOf(), args) : decorator(effectOf(...(args as never[])));

export const isOptions = (value: unknown): value is object => isPlain(value) && !isType(value);

function setType(field: Declaration, type: unknown): void {
  if ('type' in field && field.type !== type && !Array.isArray(type)) {
    field.problems.push('it is given two types. Keep the one in @Attr, and write a bare @Coerce');
  }
  field.type = type;
}

const attr =
  (name: string) =>
  (...args: unknown[]): Effect => ({
    name,
    field(field) {
      const typed = args.length > 0 && !isOptions(args[0]);
      const options = args[+typed] ?? {};
      if (typed) setType(field, args[0]);
      field.problems.push(...optionProblems(options, FIELD_OPTIONS));
      Object.assign(field, options, { mapped: true });
    },
  });

/** Declares a field: `@Attr(type?, options?)`. */
export const Attr = flexible(attr('Attr')) as AttrDecorator;

/** As `@Attr`, for a field whose type is or contains a class. */
export const Obj = flexible(attr('Obj')) as AttrDecorator;

/** A field that is never read from JSON and never written to it. */
export const Transient = flexible(() =>
  attr('Transient')({ input: false, output: false }),
) as TransientDecorator;

/** Keeps the raw value until its first read. With a builder, also builds an absent value then. */
export const Lazy = flexible((builder?: Builder) => ({
  name: 'Lazy',
  field: (field) => Object.assign(field, { mapped: true, lazy: true }, builder && { builder }),
})) as LazyDecorator;

/** A thunk names no parameter. Wrappers and spies name none either, but say `...` or `arguments`. */
const isThunk = (fn: object) => /^(function\s*\w*)?\(\s*\)(?!.*arguments)/s.test(String(fn));

/**
 * `@Coerce` or `@Coerce(Type)`: standard coercions. `@Coerce(From, via)`: `via` converts what fits
 * `From`. `@Coerce(fn)`: `fn` runs first on every given value.
 */
export const Coerce = flexible((...args: unknown[]): Effect => {
  const [first, via] = args;
  const isFunction =
    typeof first === 'function' && first !== BigInt && !isClass(first) && !isThunk(first);
  // Decorators are applied from the bottom up, and coercions are tried from the top down.
  const add = (to: Coercible) =>
    args.length > 1
      ? to.coercions.unshift([first, via as Via])
      : isFunction && to.prepare.unshift(first as Via);
  return {
    name: 'Coerce',
    field(field) {
      field.mapped = true;
      if (add(field)) return;
      field.coerce = true;
      if (args.length > 0) setType(field, first);
    },
    class(record) {
      if (!add(record))
        record.problems.push('on a class, write @Coerce(From, via) or @Model({ coerce: true })');
    },
  };
}) as CoerceDecorator;

function toJSON(this: object): unknown {
  return Mapper.toJSON(this);
}

/** Gives a class options, and a `toJSON()` that writes its mapped form. */
export const Model = flexible(
  (options: object = {}) => ({
    name: 'Model',
    class(record, target) {
      record.options = { ...record.options, ...options };
      record.problems.push(...optionProblems(options, MODEL_OPTIONS));
      if (!('toJSON' in target.prototype)) define(target.prototype as object, 'toJSON', toJSON);
      for (const { fields } of lineage(target).flatMap(ownRecords)) {
        for (const field of fields.values()) interceptIfManaged(target, field);
      }
    },
  }),
  (args) => typeof args[0] === 'function' || isBare(args),
) as ModelFactory;

/** Forwards methods and properties to the field's value. */
export const Delegate: DelegateFactory = (names, { fallback } = {}) =>
  decorator({
    name: 'Delegate',
    field(field, withOwner) {
      if (!isObject(names))
        return void field.problems.push("@Delegate needs names. Write @Delegate(['save'])");
      const routes = routesOf(names);
      field.delegated = [...(field.delegated ?? []), ...routes.map(([local]) => local)];
      withOwner((owner) => delegate(owner, field.key, routes, fallback));
    },
  }) as FieldDecorator;
