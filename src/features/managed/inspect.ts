import { Pending } from '../../engine/pending.js';
import { planOf } from '../../metadata/make-plan.js';
import type { Field } from '../../metadata/plan.js';
import { cached } from '../../support/cache.js';
import { classOf, define, type Dict, prototypeOf } from '../../support/objects.js';
import { givenValue, isManaged, peekField, states } from './state.js';

const INSPECT = Symbol.for('nodejs.util.inspect.custom');

type Inspect = (value: unknown, options: unknown) => string;

const unread = (raw: unknown) => ({
  [INSPECT]: (_: number, options: unknown, inspect: Inspect) =>
    raw === undefined ? '[lazy]' : `[lazy] ${inspect(raw, options)}`,
});

function shownValue(self: Dict, field: Field): unknown {
  const value = givenValue(self, field);
  return field.lazy && peekField(self, field) instanceof Pending ? unread(value) : value;
}

// One view per instance, so that the console sees a cycle as a cycle.
const views = new WeakMap<object, Dict>();

/** The instance with its managed fields as plain data, and without fields that are not mapped. */
function view(this: Dict): Dict {
  if (views.get(this) === this) return this;
  const self = states.get(this)?.self ?? this;
  const { byKey, options } = planOf(classOf(self));
  const result = cached(views, self, () => Object.create(prototypeOf(self)) as Dict);
  views.set(result, result);
  for (const key of Object.keys(result)) delete result[key];
  for (const key of Object.keys(self)) {
    const field = byKey.get(key);
    if (field && isManaged(field, options)) define(result, key, shownValue(self, field), true);
    else if (!field || field.mapped) {
      Object.defineProperty(result, key, Object.getOwnPropertyDescriptor(self, key)!);
    }
  }
  return result;
}

/** Without this, `console.log` shows a managed field as `[Getter/Setter]`. */
export function showFields(prototype: object): void {
  if (!(INSPECT in prototype)) define(prototype, INSPECT, view);
}
