import { cached } from '../support/cache.js';
import { DefinitionError } from '../support/errors.js';
import { messageOf } from '../support/excerpt.js';
import type { Class, Dict } from '../support/objects.js';
import type { Plan } from './plan.js';
import { lineage } from './store.js';

/** The plan whose constructor embody is running, to learn or to take over its initial values. */
export let constructing: Plan | undefined;

export function whileConstructing<T>(plan: Plan, make: () => T): T {
  const outer = constructing;
  constructing = plan;
  try {
    return make();
  } finally {
    constructing = outer;
  }
}

export function refuseConstructor({ name }: Plan, cause: unknown): never {
  if (cause instanceof DefinitionError) throw cause;
  throw new DefinitionError(
    `new ${name}() threw (${messageOf(cause)}). If it takes arguments, write @Model({ create: (fields) => new ${name}(…) })`,
    { cause },
  );
}

export function construct(plan: Plan): Dict {
  try {
    return whileConstructing(plan, () => new (plan.target as unknown as new () => Dict)());
  } catch (cause) {
    return refuseConstructor(plan, cause);
  }
}

const NO_SAMPLE = {};

const samples = new WeakMap<Class, Dict>();

/** An instance fresh from the constructor: the only way to learn which fields have initializers. */
export const sampleOf = (plan: Plan): Dict =>
  cached(samples, plan.target, () => {
    try {
      return construct(plan);
    } catch {
      return NO_SAMPLE;
    }
  });

/** Throws if the class cannot be made with no arguments. Only one that declares some is tried. */
export function checkConstructor(plan: Plan): void {
  const takesArguments = lineage(plan.target).some(({ length }) => length > 0);
  if (takesArguments && sampleOf(plan) === NO_SAMPLE) construct(plan);
}
