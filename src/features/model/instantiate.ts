import { Pending } from '../../engine/pending.js';
import { Run } from '../../engine/run.js';
import { argumentKeysOf, isArgument } from '../../metadata/arguments.js';
import { whileConstructing } from '../../metadata/construct.js';
import type { Plan } from '../../metadata/plan.js';
import { refuse } from '../../support/errors.js';
import { excerpt } from '../../support/excerpt.js';
import { type Dict, get, put } from '../../support/objects.js';

/**
 * Calls a class's constructor, by `args` or by `create`, and adds the keys that it takes to `taken`.
 * A lazy value is not handed over. What the constructor throws is thrown on.
 */
export function instantiate(plan: Plan, contents: Dict, taken: Set<PropertyKey>, run: Run): Dict {
  const values: Dict = {};
  for (const [key, value] of Object.entries(contents)) {
    if (value !== undefined && !(value instanceof Pending)) put(values, key, value);
  }
  const make = plan.options.create ? callCreate : callWithArguments;
  return whileConstructing(plan, () => make(plan, values, taken, run), values);
}

function callWithArguments(plan: Plan, values: Dict, taken: Set<PropertyKey>): Dict {
  const keys = argumentKeysOf(plan.options);
  for (const key of keys) taken.add(key);
  return Reflect.construct(
    plan.target,
    keys.map((key) => get(values, key)),
  ) as Dict;
}

function callCreate(plan: Plan, values: Dict, taken: Set<PropertyKey>, run: Run): Dict {
  const watched = new Proxy(values, {
    get(_, key) {
      taken.add(key);
      return values[key as string];
    },
  });
  // The instance may keep that object, and read such a field from it later.
  for (const field of plan.fields) if (isArgument(plan, field)) taken.add(field.key);
  const self = plan.options.create!(watched, { context: run.settings.context });
  const remedy = `Write @Model({ create: (fields) => new ${plan.name}(…) })`;
  if (!(self instanceof plan.target))
    refuse(plan.name, [`create gave ${excerpt(self)}. ${remedy}`]);
  return self as Dict;
}
