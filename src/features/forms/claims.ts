import type { BoundField } from '../../metadata/bound-field.js';
import { type KeyPath, takesKey } from '../../support/key-paths.js';
import { type Entry, isKeyedEntry, splitInputName, entryUnder } from './entries.js';

/** One name of a field, in JSON and as the keys of an entry. */
interface Name {
  field: BoundField;
  name: KeyPath;
  keys: string[];
}

/** The entries that belong to a field under one of its names. */
export interface Claim {
  field: BoundField;
  name: KeyPath;
  /** The entries, whole. */
  taken: Entry[];
  /** The same entries, without the keys of the name. */
  inner: Entry[];
}

/**
 * Groups the entries by the field name that they lie under. A name may itself hold dots and
 * brackets. An entry that matches two names, such as `a` and `a.b`, goes to the longer.
 */
export function assignEntriesToFields(fields: BoundField[], entries: Entry[]): Claim[] {
  const named = fields
    .flatMap((field) =>
      field.names.map((name) => ({
        field,
        name,
        keys: name.flatMap((key) => splitInputName(String(key))),
      })),
    )
    .flatMap((each) => (each.name.anyCase ? findNameSpellings(entries, each) : each));
  return named.flatMap(({ field, name, keys }) => {
    const longer = named.filter(
      (other) => other.keys.length > keys.length && other.keys[0] === keys[0],
    );
    const isOwn = (entry: Entry) =>
      name.spread
        ? isKeyedEntry(entry) && takesKey(name, entry.key)
        : entryUnder(entry, keys) !== undefined &&
          longer.every((other) => entryUnder(entry, other.keys) === undefined);
    const taken = entries.filter(isOwn);
    const inner = taken.map((entry) => entryUnder(entry, keys));
    return taken.length > 0 ? { field, name, taken, inner } : [];
  });
}

/** How many spellings of one name are collected. A second is already an issue. */
const MAX_SPELLINGS = 2;

/** Returns a case-insensitive name once for each way in which the entries spell it. */
function findNameSpellings(entries: Entry[], { field, name, keys }: Name): Name[] {
  const found = new Map<string, Name>();
  for (const entry of entries) {
    const given = firstKeys(entry, keys.length);
    if (!keys.every((key, at) => at < given.length && name.anyCase!.matches(key, given[at]!)))
      continue;
    const spell = (key: string | number, at: number) =>
      typeof key === 'string' && keys.length === name.length ? given[at]! : key;
    found.set(JSON.stringify(given), { field, name: name.map(spell), keys: given });
    if (found.size === MAX_SPELLINGS) break;
  }
  return [...found.values()];
}

/** Returns up to `count` of an entry's outermost keys. */
const firstKeys = (entry: Entry, count: number): string[] =>
  count > 0 && isKeyedEntry(entry) ? [entry.key, ...firstKeys(entry.inner, count - 1)] : [];
