import type { Binding } from '../fields/binding.js';
import { poke } from '../fields/managed.js';
import { given, Pending } from '../fields/state.js';
import { whileConstructing } from '../metadata/construct.js';
import { isComputed, type Plan } from '../metadata/plan.js';
import { refuse } from '../support/errors.js';
import { excerpt } from '../support/excerpt.js';
import { type Dict, get, put } from '../support/objects.js';
import { FAIL } from '../types/converter.js';
import type { Run } from '../types/run.js';
import { missing } from './slots.js';

/**
 * Makes an instance with the class's `create` option. The constructor has the last word on the
 * fields that it took, and the others are set afterwards, so that none is lost.
 */
export function createFrom(
  draft: Dict,
  plan: Plan,
  bindings: Binding[],
  input: Dict,
  run: Run,
  depth: number,
): Dict | typeof FAIL {
  const fields: Dict = {};
  for (const [key, value] of Object.entries(draft)) {
    if (value !== undefined && !(value instanceof Pending)) put(fields, key, value);
  }
  const taken = new Set<PropertyKey>();
  const watched = new Proxy(fields, { get: (_, key) => (taken.add(key), fields[key as string]) });
  const outcome = run.trial(() =>
    run.attempt(depth, 'constraint', () =>
      whileConstructing(plan, () => plan.options.create!(watched)),
    ),
  );

  // An absent field was let through for its initializer, which does not count if `create` wants it.
  const lacking = bindings.filter(
    ({ field, reads }) =>
      reads &&
      !field.optional &&
      field.input !== false &&
      taken.has(field.key) &&
      get(draft, field.key) === undefined,
  );
  for (const binding of lacking) missing(binding, input, run, depth);
  if (lacking.length > 0 || run.accept(outcome) === FAIL) return FAIL;

  const self = outcome.result as Dict;
  if (!((self as object) instanceof plan.target)) {
    refuse(plan.name, [
      `create gave ${excerpt(self)}. Write @Model({ create: (fields) => new ${plan.name}(…) })`,
    ]);
  }
  for (const { field, names } of bindings) {
    if (isComputed(field.backing)) continue;
    const value = get(draft, field.key);
    const own = given(self, field);
    const untouched =
      value === undefined || value instanceof Pending
        ? value && value.raw !== undefined
        : !taken.has(field.key);
    const cell = own === undefined || untouched ? value : own;
    if (!field.managed && cell === own) continue;
    // What the constructor worked out for a managed field has yet to go through the steps.
    const held = field.managed && cell !== value ? new Pending(cell) : cell;
    const write = () => poke(self, plan, field, held, run.settings);
    if (run.attempt(run.enter(depth, names[0]!), 'coercion', write) === FAIL) return FAIL;
  }
  return self;
}
