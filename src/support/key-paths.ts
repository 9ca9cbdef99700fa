import { type Dict, get, hasFields, isPlain, mapValues, put } from './objects.js';

/** Where a field lives in its JSON object: one key, or several for a nested name. */
export type KeyPath = readonly string[];

export function getAt(object: unknown, keys: KeyPath): unknown {
  for (const key of keys) object = hasFields(object) ? get(object, key) : undefined;
  return object;
}

/** Sets, or removes for `undefined`. Nested objects are copied first, since they may be shared. */
export function putAt(object: Dict, [key, ...rest]: KeyPath, value: unknown): void {
  if (rest.length > 0) {
    const inner = get(object, key!);
    const copy = isPlain(inner) ? { ...inner } : {};
    if (value === undefined && getAt(copy, rest) === undefined) return;
    putAt(copy, rest, value);
    put(object, key!, copy);
  } else if (value === undefined) delete object[key!];
  else put(object, key!, value);
}

/** `object`, followed by whatever of `extra` it lacks. */
export function withExtras(object: Dict, extra: Dict): Dict {
  const merged = mapValues(extra, (value, key) => {
    const own = get(object, key);
    if (isPlain(own) && isPlain(value)) return withExtras(own, value);
    return own === undefined ? value : own;
  });
  return { ...object, ...merged };
}
