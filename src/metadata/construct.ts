import { cached } from '../support/cache.js';
import { DefinitionError } from '../support/errors.js';
import { messageOf } from '../support/excerpt.js';
import type { Class, Dict } from '../support/objects.js';
import { parameterNamesOf } from '../support/parameters.js';
import type { Plan } from './plan.js';
import { lineage } from './store.js';

/** The plan whose constructor embody is running, to learn or to take over its initial values. */
export let constructing: Plan | undefined;

/** The finished values that that constructor is being given, by property name. */
export let handedOver: Dict | undefined;

export function whileConstructing<T>(plan: Plan, make: () => T, values?: Dict): T {
  const outer = constructing;
  const outerValues = handedOver;
  constructing = plan;
  handedOver = values;
  try {
    return make();
  } finally {
    constructing = outer;
    handedOver = outerValues;
  }
}

export function refuseConstructor(plan: Plan, cause: unknown): never {
  if (cause instanceof DefinitionError) throw cause;
  throw new DefinitionError(
    `new ${plan.name}() threw (${messageOf(cause)}). If it takes arguments, write @Model({ ${optionFor(plan)} })`,
    { cause },
  );
}

/** `args` where each parameter has a field's name, and otherwise `create`. */
function optionFor({ target, name, byKey }: Plan): string {
  const names = parameterNamesOf(target);
  if (names.length === 0 || !names.every((each) => byKey.has(each)))
    return `create: (fields) => new ${name}(…)`;
  return `args: [${names.map((each) => `'${each}'`).join(', ')}]`;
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
      return plan.options.args ? NO_SAMPLE : construct(plan);
    } catch {
      return NO_SAMPLE;
    }
  });

/** Throws if the class cannot be made with no arguments. Only one that declares some is tried. */
export function checkConstructor(plan: Plan): void {
  const takesArguments = lineage(plan.target).some(({ length }) => length > 0);
  if (takesArguments && sampleOf(plan) === NO_SAMPLE) construct(plan);
}
