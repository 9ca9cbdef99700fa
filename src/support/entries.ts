import { isArray, isMap, isSet } from './objects.js';

/** The elements of an array, a Set or a Map, each with its step in a path. */
export function entriesOf(value: unknown): Iterable<[string | number, unknown]> | undefined {
  if (isArray(value)) return value.entries();
  if (isSet(value)) return [...value].entries();
  return isMap(value) ? (value as Map<string, unknown>) : undefined;
}
