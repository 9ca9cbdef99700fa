import { type Converter, type Mode, narrow } from '../../engine/converter.js';
import { type Dict, isPlain } from '../../support/objects.js';

const isIndexKey = (key: string) => /^(0|[1-9]\d*)$/.test(key);

/**
 * Returns the values of an object whose keys are all indexes, in order, or else undefined. Query
 * parsers produce `{ 0: …, 1: … }` for a long list, and PHP for one with gaps.
 */
export function indexedList(value: unknown, element: Converter | undefined, mode: Mode) {
  if (!isPlain(value)) return undefined;
  const keys = Object.keys(value);
  if (keys.length === 0 || !keys.every(isIndexKey)) return undefined;
  // For a record, or a class with such a key, the object may well be one element.
  const isElement = element && readsAnyKeyOf(element, value, mode);
  return isElement ? undefined : keys.sort((a, b) => +a - +b).map((key) => value[key]);
}

/** True if the type is a record, or a class with a field for one of the object's keys. */
function readsAnyKeyOf(type: Converter, object: Dict, mode: Mode): boolean {
  const { kind, members = [], choice, parts = [] } = narrow(type, object, mode);
  if (choice) return parts.some((part) => readsAnyKeyOf(part, object, mode));
  return kind === 'record' || members.some(({ name }) => Object.hasOwn(object, name as string));
}
