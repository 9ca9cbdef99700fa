import type { Reader } from '../../engine/converter.js';
import type { Run } from '../../engine/run.js';
import { type Dict, isMap } from '../../support/objects.js';
import { keyWriter } from '../../types/keys.js';

/** A new object with the entries of a record or a Map. Keys that have a type are spelled as in `patch`. */
export function entriesAsObject(
  value: object,
  { type, scope }: Reader,
  patch: Dict,
  run: Run,
): Dict {
  const entries = isMap(value) ? [...value] : Object.entries(value);
  if (!type.keys) return Object.fromEntries(entries) as Dict;
  const written = keyWriter(type.keys, scope.mode, run.settings);
  const spellings = new Map(Object.keys(patch).map((key) => [written(key), key]));
  const spell = (key: string) => spellings.get(key) ?? key;
  return Object.fromEntries(entries.map(([key, item]) => [spell(written(key)), item]));
}
