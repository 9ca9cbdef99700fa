import { adopt, intercept } from '../fields/managed.js';
import { defaults } from '../mapper/settings.js';
import { asksForManaging, optionsOf, planOf } from '../metadata/plan.js';
import {
  type ClassRecord,
  type Declaration,
  lineage,
  newDeclaration,
  ownRecords,
  recordOf,
} from '../metadata/store.js';
import { cached, type Class, classOf, type Dict, isObject } from '../support/objects.js';

// Legacy decorators get a prototype and a key. Standard ones get a context, and never see the
// class. This file is the only one that knows.

/** What a decorator does, wherever it may stand. */
export interface Effect {
  name: string;
  /** `withOwner` runs its callback with the class, as soon as the dialect allows. */
  field?(declaration: Declaration, withOwner: (use: (owner: Class) => void) => void): void;
  class?(record: ClassRecord, target: Class): void;
}

const isContext = (value: unknown): value is DecoratorContext =>
  isObject(value) && 'addInitializer' in value;

/** Were these arguments given by the compiler, to a decorator written with no parentheses? */
export const isBare = (args: unknown[]): boolean =>
  isContext(args[1]) ||
  args.length > 2 ||
  (isObject(args[0]) && Object.hasOwn(args[0], 'constructor'));

let clock = 0;

/** Makes a plain `new` reach a managed field, in the only way that legacy decorators can. */
export function interceptIfManaged(target: Class, declaration: Declaration): void {
  if (asksForManaging(declaration) || (declaration.mapped && optionsOf(target).checkWrites)) {
    intercept(target.prototype as object, declaration.key, defaults);
  }
}

function adoptOnNew(context: DecoratorContext, key: string): void {
  let plainIn: unknown;
  context.addInitializer(function (this: unknown) {
    const self = this as Dict;
    if (self.constructor === plainIn) return;
    const plan = planOf(classOf(self));
    const field = plan.byKey.get(key);
    if (field?.managed) adopt(self, plan, field, defaults);
    else plainIn = plan.target;
  });
}

/** Gives `use` the class that has `record`. The result is for the decorator to return. */
function onFirstInstance(
  context: DecoratorContext,
  record: ClassRecord,
  use: (owner: Class) => void,
) {
  let done = false;
  function initialize(this: unknown, value?: unknown): unknown {
    if (!done) use(lineage(classOf(this as object)).find((c) => ownRecords(c).includes(record))!);
    done = true;
    return value;
  }
  // Deno never runs what a field gives to `addInitializer`.
  return context.kind === 'field' ? initialize : context.addInitializer(initialize);
}

function apply(effect: Effect, order: number, [subject, second, descriptor]: unknown[]): unknown {
  const context = isContext(second) ? second : undefined;
  const owner = (typeof subject === 'function' ? subject : subject?.constructor) as Class;
  const record = recordOf(context?.metadata ?? owner);
  const misplaced = (where: string, remedy: string) =>
    void record.problems.push(`@${effect.name} cannot stand on ${where}. ${remedy}`);

  if (context ? context.kind === 'class' : second === undefined) {
    return effect.class ? effect.class(record, owner) : misplaced('a class', 'Put it on a field');
  }
  const key = context ? context.name : second;
  const member = context as ClassMemberDecoratorContext | undefined;
  const isMethod = member
    ? member.kind === 'method'
    : typeof (descriptor as Dict | undefined)?.value === 'function';
  if (!effect.field) return misplaced(String(key), 'Put it on the class');
  if (
    typeof key !== 'string' ||
    isMethod ||
    (member ? member.static || member.private : subject === owner)
  ) {
    return misplaced(
      String(key),
      'Put it on a field or getter that is not static, #private or named by a symbol',
    );
  }

  if (context && !record.fields.has(key)) adoptOnNew(context, key);
  const declaration = cached(record.fields, key, () => newDeclaration(key, order));
  declaration.order = Math.min(declaration.order, order);
  let use: ((owner: Class) => void) | undefined;
  effect.field(declaration, (given) => (use = given));
  if (context) return use && onFirstInstance(context, record, use);
  use?.(owner);
  interceptIfManaged(owner, declaration);
  // For a getter or an `accessor`, the compiler puts back whichever descriptor it is handed.
  return descriptor && Object.getOwnPropertyDescriptor(subject, key);
}

/** The decorator for `effect`, or its result at once if `bare` holds the compiler's arguments. */
export function decorator(effect: Effect, bare?: unknown[]): unknown {
  const order = clock++;
  return bare ? apply(effect, order, bare) : (...args: unknown[]) => apply(effect, order, args);
}
