import { Pending } from '../../engine/pending.js';
import { planOf } from '../../metadata/make-plan.js';
import { cached } from '../../support/cache.js';
import { classOf, define, type Dict, prototypeOf } from '../../support/objects.js';
import type { ManagedField } from './managed-field.js';
import { findManagedFieldOfInstance } from './managed-fields.js';

const INSPECT = Symbol.for('nodejs.util.inspect.custom');

type Inspect = (value: unknown, options: unknown) => string;

/** Makes an object that prints as `[lazy]`, followed by the raw value if there is one. */
const makeLazyPlaceholder = (raw: unknown) => ({
  [INSPECT]: (_: number, options: unknown, inspect: Inspect) =>
    raw === undefined ? '[lazy]' : `[lazy] ${inspect(raw, options)}`,
});

/** Returns what to print for a managed field, without resolving a lazy one. */
function getPrintedValue(managed: ManagedField, self: Dict): unknown {
  const value = managed.getGivenValue(self);
  return managed.field.lazy && managed.peek(self) instanceof Pending
    ? makeLazyPlaceholder(value)
    : value;
}

// One view per instance, so that the console sees a cycle as a cycle.
const views = new WeakMap<object, Dict>();

/**
 * The inspect hook. Returns a copy of the instance with its managed fields as data properties, and
 * without the declared fields that are not mapped.
 */
function makeInspectView(this: Dict): Dict {
  const { byKey } = planOf(classOf(this));
  const result = cached(views, this, () => Object.create(prototypeOf(this)) as Dict);
  // Hide the inherited hook, or the printer would call it on the view and recurse forever.
  define(result, INSPECT, undefined);
  for (const key of Object.keys(result)) delete result[key];
  const ownKeys = Object.keys(this);
  for (const key of new Set([...ownKeys, ...byKey.keys()])) {
    const managed = findManagedFieldOfInstance(this, key);
    const isOwn = ownKeys.includes(key);
    if (managed) {
      const isSet = isOwn || (managed.isTakenOver(this) && managed.peek(this) !== undefined);
      if (isSet) define(result, key, getPrintedValue(managed, this), true);
    } else if (isOwn && (byKey.get(key)?.mapped ?? !byKey.has(key))) {
      Object.defineProperty(result, key, Object.getOwnPropertyDescriptor(this, key)!);
    }
  }
  return result;
}

/**
 * Adds Node's custom inspect hook to a prototype that has none, so that `console.log` prints a
 * managed field's value and not `[Getter/Setter]`.
 */
export function addInspectHook(prototype: object): void {
  if (!(INSPECT in prototype)) define(prototype, INSPECT, makeInspectView);
}
