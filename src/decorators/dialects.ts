import { installCount } from '../engine/services.js';
import { afterNextInstall, features, missingFeatures } from '../metadata/feature.js';
import {
  type ClassRecord,
  classRecord,
  type Declaration,
  lineage,
  newDeclaration,
  optionsOf,
  ownRecords,
} from '../metadata/store.js';
import { cached } from '../support/cache.js';
import { type Class, classOf, type Dict, isObject } from '../support/objects.js';
import { argsLine, parameterNamesOf } from '../support/parameters.js';
import { isClass } from '../types/resolve.js';

// Legacy decorators get a prototype and a key. Standard ones get a context, and never see the
// class. This file is the only one that knows.

type UseOwner = (owner: Class) => void;

/** What a decorator does, wherever it may stand. */
export interface Effect {
  name: string;
  /** `withOwner` runs its callback with the class, as soon as the dialect allows. */
  field?(declaration: Declaration, withOwner: (use: UseOwner) => void): void;
  class?(record: ClassRecord, target: Class): void;
}

const isContext = (value: unknown): value is DecoratorContext =>
  isObject(value) && 'addInitializer' in value;

/** Were these arguments given by the compiler, to a decorator written with no parentheses? */
export const isBare = (args: unknown[]): boolean =>
  isContext(args[1]) ||
  args.length > 2 ||
  (isObject(args[0]) && Object.hasOwn(args[0], 'constructor'));

let clock = 1;

/** The decorator for `effect`. */
export function decorator(effect: Effect): (...args: unknown[]) => unknown {
  const order = clock++;
  return (subject, second, descriptor) =>
    isContext(second)
      ? applyStandard(effect, order, subject, second)
      : applyLegacy(effect, order, subject as object, second, descriptor as Dict | number);
}

/** A decorator that works with or without parentheses. */
export const flexible =
  (effectOf: (...args: never[]) => Effect, bare = isBare) =>
  (...args: unknown[]) =>
    bare(args) ? decorator(effectOf())(...args) : decorator(effectOf(...(args as never[])));

/** Tells the features of a declaration, again later if it needs one that is not there yet. */
export function announceField(owner: Class, declaration: Declaration): void {
  for (const feature of features) feature.declared?.(owner, declaration);
  const missing = [
    ...missingFeatures('field', declaration),
    ...missingFeatures('model', optionsOf(owner)),
  ];
  if (missing.length > 0) afterNextInstall(() => announceField(owner, declaration));
}

function applyLegacy(
  effect: Effect,
  order: number,
  subject: object,
  key: unknown,
  found?: Dict | number,
) {
  const isStatic = typeof subject === 'function';
  const owner = (isStatic ? subject : subject.constructor) as Class;
  const record = classRecord(owner);
  if (typeof found === 'number') return refuseParameter(effect, record, owner, key, found);
  if (key === undefined) return applyToClass(effect, record, owner);
  const isField = !isStatic && typeof found?.value !== 'function';
  const declaration = declarationFor(effect, record, { key, isField, order });
  if (!declaration) return undefined;
  effect.field!(declaration, (use) => use(owner));
  announceField(owner, declaration);
  // Babel's descriptor for a field holds its initializer, which any other would lose.
  if (!found || 'initializer' in found) return undefined;
  // For a getter or an `accessor`, the compiler puts back whichever descriptor it is handed.
  return Object.getOwnPropertyDescriptor(subject, declaration.key);
}

function applyStandard(effect: Effect, order: number, subject: unknown, context: DecoratorContext) {
  const record = classRecord(context.metadata ?? (subject as object));
  if (context.kind === 'class') return applyToClass(effect, record, subject as Class);
  const { name: key } = context;
  const isField = context.kind !== 'method' && !context.static && !context.private;
  const isNew = !record.fields.has(key as string);
  const declaration = declarationFor(effect, record, { key, isField, order });
  if (!declaration) return undefined;
  declaration.isAutoAccessor = context.kind === 'accessor';
  if (isNew) announceOnNew(context, declaration.key);
  let initializer: unknown;
  effect.field!(declaration, (use) => (initializer = onFirstInstance(context, record, use)));
  return initializer;
}

function applyToClass(effect: Effect, record: ClassRecord, target: Class): void {
  if (effect.class) effect.class(record, target);
  else record.problems.push(`@${effect.name} cannot stand on a class. Put it on a field`);
}

/** For each class with decorated parameters: their types, and the place of its problem. */
const parameters = new WeakMap<ClassRecord, { types: (string | undefined)[]; at: number }>();

/** Notes one problem for all of a class's parameters, which shows the `args` to write for them. */
function refuseParameter(
  effect: Effect,
  record: ClassRecord,
  owner: Class,
  method: unknown,
  index: number,
): void {
  const problem = `@${effect.name} cannot stand on a parameter`;
  if (method !== undefined) return void record.problems.push(`${problem}. Put it on a field`);
  const { types, at } = cached(parameters, record, () => ({
    types: [],
    at: record.problems.length,
  }));
  const declaration = newDeclaration('');
  effect.field?.(declaration, () => {});
  if (isClass(declaration.type)) types[index] = declaration.type.name;
  const names = parameterNamesOf(owner);
  record.problems[at] = `${problem}. Write ${argsLine(names.length > 0 ? names : ['name'], types)}`;
}

/** The declaration for a member, unless the decorator cannot stand on it. */
function declarationFor(
  effect: Effect,
  record: ClassRecord,
  { key, isField, order }: { key: unknown; isField: boolean; order: number },
): Declaration | undefined {
  if (effect.field && isField && typeof key === 'string') {
    const declaration = cached(record.fields, key, () => newDeclaration(key, order));
    declaration.order = Math.min(declaration.order, order);
    return declaration;
  }
  const place = effect.field
    ? 'a field or getter that is not static, #private or named by a symbol'
    : 'the class';
  record.problems.push(`@${effect.name} cannot stand on ${String(key)}. Put it on ${place}`);
  return undefined;
}

/** Has the features told each time that a constructor defines the field. */
function announceOnNew(context: DecoratorContext, key: string): void {
  // What the features said of the last class, and when that was.
  let target: Class | undefined;
  let askedAt = 0;
  let handle: ((self: Dict) => void) | undefined;
  context.addInitializer(function (this: unknown) {
    const self = this as Dict;
    if (self.constructor !== target || askedAt !== installCount) {
      handle = handlerFor(classOf(self), key);
      target = classOf(self);
      askedAt = installCount;
    }
    handle?.(self);
  });
}

/** The first handler that a feature has for the definition of this field. */
function handlerFor(target: Class, key: string) {
  for (const feature of features) {
    const handle = feature.whenDefined?.(target, key);
    if (handle) return handle;
  }
  return undefined;
}

/** Gives `use` the class that has `record`. The result is for the decorator to return. */
function onFirstInstance(context: DecoratorContext, record: ClassRecord, use: UseOwner) {
  let done = false;
  function initialize(this: unknown, value?: unknown): unknown {
    if (!done) use(lineage(classOf(this as object)).find((c) => ownRecords(c).includes(record))!);
    done = true;
    return value;
  }
  // Deno never runs what a field gives to `addInitializer`.
  return context.kind === 'field' ? initialize : context.addInitializer(initialize);
}
