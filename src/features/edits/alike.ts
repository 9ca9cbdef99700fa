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

/** The names of the getters that an instance has from its classes. */
export function getterKeysOf(self: object): string[] {
  return lineage(classOf(self)).flatMap(({ prototype }) =>
    Object.entries(Object.getOwnPropertyDescriptors(prototype)).flatMap(([key, { get }]) =>
      get ? key : [],
    ),
  );
}

/** True if two live values hold the same, as far as that can be seen from outside. */
export function areAlike(a: unknown, b: unknown, assumed = new Map<object, object>()): boolean {
  if (Object.is(a, b)) return true;
  if (!isObject(a) || !isObject(b) || prototypeOf(a) !== prototypeOf(b)) return false;
  // A cycle comes back to a pair that is being compared.
  if (assumed.get(a) === b) return true;
  assumed.set(a, b);
  const [ours, theirs] = [contentsOf(a), contentsOf(b)];
  return (
    ours.length === theirs.length &&
    ours.every((item, index) => areAlike(item, theirs[index], assumed))
  );
}

function contentsOf(value: Dict): unknown[] {
  if (tagOf(value) === 'Date') return [Number(value)];
  if (isArray(value) || isMap(value) || isSet(value)) return [...value];
  const own = Object.keys(value).flatMap((key) => [key, readOrUndefined(value, key)]);
  if (isPlain(value)) return own;
  // Getters show private state. One that is no field may give a new instance each time, without end.
  const plan = planOf(classOf(value));
  const shown = getterKeysOf(value).map((key) => {
    const item = readOrUndefined(value, key);
    const field = plan.byKey.get(key);
    return !isObject(item) || (field && isArgument(plan, field)) ? item : undefined;
  });
  return [...own, ...shown];
}
