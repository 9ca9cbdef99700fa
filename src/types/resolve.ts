import { type Converter, wrap } from '../engine/converter.js';
import { Form } from '../engine/form.js';
import { services } from '../engine/services.js';
import { deferred } from '../engine/step.js';
import { cached } from '../support/cache.js';
import { refuse } from '../support/errors.js';
import { excerpt, messageOf } from '../support/excerpt.js';
import { type Class, isArray, tagOf } from '../support/objects.js';
import { classType } from './classes.js';
import { isoDate } from './dates.js';
import { arrayOf } from './lists.js';
import { bigintAs, number } from './numbers.js';
import type { Type } from './public.js';
import { boolean, string, url } from './scalars.js';
import { invalid, opaque } from './stand-ins.js';

const builders = new WeakMap<object, () => Converter>();

const converters = new WeakMap<object, Converter>([
  [String, string],
  [Number, number],
  [Boolean, boolean],
  [BigInt, bigintAs('string')],
  [Date, isoDate],
  [URL, url],
]);

const arrays = new WeakMap<Converter, Converter>();
const resolving = new Set<object>();

/** Built-in classes that say too little, and what to write for each. */
const VAGUE = new Map<unknown, string>([
  [Array, '[String] or [Item]'],
  [Object, 'a class, t.record(String) or t.unknown'],
  [Map, 't.map(String)'],
  [Set, 't.set(String)'],
  ...[Function, Symbol, Promise, RegExp].map((type) => [type, 't.codec(…) or t.unknown'] as const),
]);

export const isVague = (spec: unknown) => VAGUE.has(spec);

/** A public type. Its converter is built on first use, when every thunk has a class to give. */
export function makeType<T>(build: () => Converter, type = {} as Type<T>): Type<T> {
  builders.set(type, build);
  return type;
}

/** `t.unknown`, which gets the code that walks its values only in a bundle that uses it by name. */
export const unknownType = makeType<unknown>(() => opaque);

export const isType = (value: unknown) => builders.has(value as object);

/** `class` syntax fixes the prototype; a class compiled to a function has a capital. */
export function isClass(value: unknown): value is Class {
  const prototype =
    typeof value === 'function' && Object.getOwnPropertyDescriptor(value, 'prototype');
  return !!prototype && (!prototype.writable || /^[A-Z]/.test(value.name));
}

export function problemsOf({ problem, parts }: Converter): string[] {
  const within = parts?.flatMap(problemsOf) ?? [];
  return problem ? [problem, ...within] : within;
}

const THUNK = 'Write () => TheClass, so that it is looked up later';

/** Stands for a type inside itself. */
const recursive = (spec: object): Converter =>
  wrap(opaque, {
    kind: 'recursive',
    forwardsTo: () => resolve(spec),
    is: (value) => resolve(spec).is(value),
    forms: () => Form.any,
    inflater: (scope) => deferred(() => resolve(spec).inflater(scope)),
    deflater: (scope) => deferred(() => resolve(spec).deflater(scope)),

    choose: (_, scope) => ({ type: resolve(spec), scope }),
  });

function build(spec: object): Converter {
  if (isVague(spec))
    return invalid(`${(spec as Class).name} says too little. Write ${VAGUE.get(spec)}`);
  if (isClass(spec)) {
    // A subclass of the user's inherits the tag, but has a name of its own.
    const { name } = spec;
    const isBinary =
      spec === Uint8Array || (/^(File|Blob)$/.test(name) && tagOf(spec.prototype) === name);
    if (!isBinary) return services.typeOfModel?.(spec) ?? classType(spec);
    return (
      services.binaryType?.(name) ??
      invalid(`${name} needs a feature. Add import 'embody/mini/binary'`)
    );
  }
  if (isType(spec)) return builders.get(spec)!();
  try {
    return resolve((spec as () => unknown)());
  } catch (error) {
    return invalid(
      `the function that gives the type threw (${messageOf(error)}). Define the class before its first use`,
    );
  }
}

/** The converter for anything that stands for a type. */
export function resolve(spec: unknown): Converter {
  let type = converters.get(spec as object);
  if (type) return type;
  if (isArray(spec)) {
    if (spec.length !== 1)
      return invalid('an array type holds one type. Write [T], t.tuple(A, B) or [t.union(A, B)]');
    const element = resolve(spec[0]);
    return cached(arrays, element, () => arrayOf(element));
  }
  if (spec === undefined)
    return invalid(`the type is undefined, probably because of an import cycle. ${THUNK}`);
  if (typeof spec !== 'function' && !isType(spec)) {
    return invalid(
      `${excerpt(spec)} is not a type. Write a class, String, [T], t.enum(…) or another of t`,
    );
  }
  const key = spec as object;
  if (resolving.has(key)) return recursive(key);
  resolving.add(key);
  try {
    type = build(key);
  } finally {
    resolving.delete(key);
  }
  // A thunk that fails now may work once its module has loaded.
  if (problemsOf(type).length === 0) converters.set(key, type);
  return type;
}

/** As `resolve`, for a type that no class will check. */
export function resolveRoot(spec: unknown): Converter {
  const type = resolve(spec);
  refuse('The type', problemsOf(type));
  return type;
}
