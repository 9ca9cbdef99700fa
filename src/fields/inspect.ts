import { planOf } from '../metadata/plan.js';
import { cached, classOf, define, type Dict, prototypeOf } from '../support/objects.js';
import { given, peek, Pending, states } from './state.js';

const INSPECT = Symbol.for('nodejs.util.inspect.custom');

type Inspect = (value: unknown, options: unknown) => string;

const unread = (raw: unknown) => ({
  [INSPECT]: (_: number, options: unknown, inspect: Inspect) =>
    raw === undefined ? '[lazy]' : `[lazy] ${inspect(raw, options)}`,
});

// One view per instance, so that the console sees a cycle as a cycle.
const views = new WeakMap<object, Dict>();

/** The instance with its managed fields as plain data, and without fields that only delegate. */
function view(this: Dict): Dict {
  if (views.get(this) === this) return this;
  const self = states.get(this)?.self ?? this;
  const result = cached(views, self, () => Object.create(prototypeOf(self)) as Dict);
  views.set(result, result);
  for (const key of Object.keys(result)) delete result[key];
  for (const key of Object.keys(self)) {
    const field = planOf(classOf(self)).byKey.get(key);
    if (field?.managed) {
      const value = given(self, field);
      define(
        result,
        key,
        field.lazy && peek(self, field) instanceof Pending ? unread(value) : value,
        true,
      );
    } else if (field?.mapped ?? !field) {
      Object.defineProperty(result, key, Object.getOwnPropertyDescriptor(self, key)!);
    }
  }
  return result;
}

/** Without this, `console.log` shows a managed field as `[Getter/Setter]`. */
export function showFields(prototype: object): void {
  if (!(INSPECT in prototype)) define(prototype, INSPECT, view);
}
