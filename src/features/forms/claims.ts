import type { BoundField } from '../../metadata/bound-field.js';
import { type KeyPath, takesKey } from '../../support/key-paths.js';
import { type Entry, isKeyed, keysOf, under } from './entries.js';

/** One name of a field, in JSON and as the keys of an entry. */
interface Name {
  field: BoundField;
  name: KeyPath;
  keys: string[];
}

/** The entries that a field takes under one of its names, and what they hold below that name. */
export interface Claim {
  field: BoundField;
  name: KeyPath;
  taken: Entry[];
  inner: Entry[];
}

/**
 * The entries under each of the fields' names. A name may itself hold dots and brackets, and an entry
 * under two names, as `a` and `a.b`, is the longer one's.
 */
export function claimsOf(fields: BoundField[], entries: Entry[]): Claim[] {
  const named = fields
    .flatMap((field) =>
      field.names.map((name) => ({
        field,
        name,
        keys: name.flatMap((key) => keysOf(String(key))),
      })),
    )
    .flatMap((each) => (each.name.anyCase ? spellingsIn(entries, each) : each));
  return named.flatMap(({ field, name, keys }) => {
    const longer = named.filter(
      (other) => other.keys.length > keys.length && other.keys[0] === keys[0],
    );
    const isOwn = (entry: Entry) =>
      name.spread
        ? isKeyed(entry) && takesKey(name, entry.key)
        : under(entry, keys) !== undefined &&
          longer.every((other) => under(entry, other.keys) === undefined);
    const taken = entries.filter(isOwn);
    const inner = taken.map((entry) => under(entry, keys));
    return taken.length > 0 ? { field, name, taken, inner } : [];
  });
}

/** A second spelling is already an issue, so no more are needed. */
const MAX_SPELLINGS = 2;

/** A name that is read in any letter case, once for each way in which the entries spell it. */
function spellingsIn(entries: Entry[], { field, name, keys }: Name): Name[] {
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

const firstKeys = (entry: Entry, count: number): string[] =>
  count > 0 && isKeyed(entry) ? [entry.key, ...firstKeys(entry.inner, count - 1)] : [];
