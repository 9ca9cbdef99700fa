import { isArgument } from '../../metadata/arguments.js';
import { planOf } from '../../metadata/make-plan.js';
import { lineage } from '../../metadata/store.js';
import {
  classOf,
  type Dict,
  isArray,
  isMap,
  isObject,
  isPlain,
  isSet,
  prototypeOf,
  readOrUndefined,
  tagOf,
} from '../../support/objects.js';

/** Returns the names of the getters that an instance inherits from its classes. */
export function getterKeysOf(self: object): string[] {
  return lineage(classOf(self)).flatMap(({ prototype }) =>
    Object.entries(Object.getOwnPropertyDescriptors(prototype)).flatMap(([key, { get }]) =>
      get ? key : [],
    ),
  );
}

/** True if two values are deeply equal, as far as their properties and getters show. */
export function haveEqualContents(
  a: unknown,
  b: unknown,
  assumed = new Map<object, object>(),
): boolean {
  if (Object.is(a, b)) return true;
  if (!isObject(a) || !isObject(b) || prototypeOf(a) !== prototypeOf(b)) return false;
  // A cycle comes back to a pair that is being compared.
  if (assumed.get(a) === b) return true;
  assumed.set(a, b);
  const [ours, theirs] = [comparableItemsOf(a), comparableItemsOf(b)];
  return (
    ours.length === theirs.length &&
    ours.every((item, index) => haveEqualContents(item, theirs[index], assumed))
  );
}

/**
 * Lists what is compared of an object: a time, its elements, or its keys, values and getters'
 * values.
 */
function comparableItemsOf(value: Dict): unknown[] {
  if (tagOf(value) === 'Date') return [Number(value)];
  if (isArray(value) || isMap(value) || isSet(value)) return [...value];
  const own = Object.keys(value).flatMap((key) => [key, readOrUndefined(value, key)]);
  if (isPlain(value)) return own;
  // Getters expose private state. Their objects count only for constructor arguments, since any other
  // getter may return a new instance each time, and the comparison would never end.
  const plan = planOf(classOf(value));
  const shown = getterKeysOf(value).map((key) => {
    const item = readOrUndefined(value, key);
    const field = plan.byKey.get(key);
    return !isObject(item) || (field && isArgument(plan, field)) ? item : undefined;
  });
  return [...own, ...shown];
}
