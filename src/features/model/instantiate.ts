import { Pending } from '../../engine/pending.js';
import { Run } from '../../engine/run.js';
import { argumentKeysOf, isArgument } from '../../metadata/arguments.js';
import { whileConstructing } from '../../metadata/construct.js';
import type { Plan } from '../../metadata/plan.js';
import { refuse } from '../../support/errors.js';
import { excerpt } from '../../support/excerpt.js';
import { type Dict, get, put } from '../../support/objects.js';

/**
 * Creates an instance through `args` or `create`, and adds the keys that the constructor takes to
 * `taken`. Lazy values are not passed. Errors from the constructor propagate.
 */
export function instantiate(plan: Plan, contents: Dict, taken: Set<PropertyKey>, run: Run): Dict {
  const values: Dict = {};
  for (const [key, value] of Object.entries(contents)) {
    if (value !== undefined && !(value instanceof Pending)) put(values, key, value);
  }
  const make = plan.options.args ? callWithArguments : callCreate;
  return whileConstructing(plan, () => make(plan, values, taken, run), values);
}

/**
 * Calls the constructor with the fields in `args`. If the class also has `create`, calls that with
 * just those fields. All of them count as taken.
 */
function callWithArguments(plan: Plan, values: Dict, taken: Set<PropertyKey>, run: Run): Dict {
  const { target, options } = plan;
  const keys = argumentKeysOf(options);
  for (const key of keys) taken.add(key);
  if (!options.create)
    return Reflect.construct(
      target,
      keys.map((key) => get(values, key)),
    ) as Dict;
  const fields = Object.fromEntries(keys.map((key) => [key, get(values, key)]));
  return checkCreated(plan, options.create(fields, { context: run.settings.context }));
}

/** Calls `create` with all the values, and adds each key that it reads to `taken`. */
function callCreate(plan: Plan, values: Dict, taken: Set<PropertyKey>, run: Run): Dict {
  const watched = new Proxy(values, {
    get(_, key) {
      taken.add(key);
      return values[key as string];
    },
  });
  // Known arguments count as taken even if unread: the instance may keep the object and read it later.
  for (const field of plan.fields) if (isArgument(plan, field)) taken.add(field.key);
  const self = plan.options.create!(watched, { context: run.settings.context });
  return checkCreated(plan, self);
}

/** Returns the result of `create`, or throws if it is not an instance of the class. */
export function checkCreated({ name, target }: Plan, self: unknown): Dict {
  if (self instanceof target) return self as Dict;
  const remedy = `Write @Model({ create: (fields) => new ${name}(…) })`;
  return refuse(name, [`create gave ${excerpt(self)}. ${remedy}`]) as never;
}
