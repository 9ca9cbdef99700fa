import { Pending } from '../../engine/pending.js';
import { planOf } from '../../metadata/make-plan.js';
import { cached } from '../../support/cache.js';
import { classOf, define, type Dict, prototypeOf } from '../../support/objects.js';
import type { ManagedField } from './managed-field.js';
import { managedFieldIn } from './managed-fields.js';

const INSPECT = Symbol.for('nodejs.util.inspect.custom');

type Inspect = (value: unknown, options: unknown) => string;

const unread = (raw: unknown) => ({
  [INSPECT]: (_: number, options: unknown, inspect: Inspect) =>
    raw === undefined ? '[lazy]' : `[lazy] ${inspect(raw, options)}`,
});

function shownValue(managed: ManagedField, self: Dict): unknown {
  const value = managed.given(self);
  return managed.field.lazy && managed.peek(self) instanceof Pending ? unread(value) : value;
}

// One view per instance, so that the console sees a cycle as a cycle.
const views = new WeakMap<object, Dict>();

/** The instance with its managed fields as plain data, and without fields that are not mapped. */
function view(this: Dict): Dict {
  const { byKey } = planOf(classOf(this));
  const result = cached(views, this, () => Object.create(prototypeOf(this)) as Dict);
  // Or a printer would ask the view for a view, without end.
  define(result, INSPECT, undefined);
  for (const key of Object.keys(result)) delete result[key];
  const ownKeys = Object.keys(this);
  for (const key of new Set([...ownKeys, ...byKey.keys()])) {
    const managed = managedFieldIn(this, key);
    const isOwn = ownKeys.includes(key);
    if (managed) {
      const isSet = isOwn || (managed.isTaken(this) && managed.peek(this) !== undefined);
      if (isSet) define(result, key, shownValue(managed, this), true);
    } else if (isOwn && (byKey.get(key)?.mapped ?? !byKey.has(key))) {
      Object.defineProperty(result, key, Object.getOwnPropertyDescriptor(this, key)!);
    }
  }
  return result;
}

/** Without this, `console.log` shows a managed field as `[Getter/Setter]`. */
export function showFields(prototype: object): void {
  if (!(INSPECT in prototype)) define(prototype, INSPECT, view);
}
