import { cached } from '../../support/cache.js';
import { type KeyPath, putAt } from '../../support/key-paths.js';
import { isBuiltInKey, type Dict } from '../../support/objects.js';
import type { WrittenField } from '../parts.js';
import { quoted } from './generate.js';

/** A field's remaining keys, relative to the object being written, and the code for its JSON. */
type Entry = [keys: KeyPath, result: string];

/** Returns a nested object literal for the entries. One with no keys is spread into it. */
function nestedLiteralCode(entries: Entry[]): string {
  const groups = new Map<unknown, Entry[]>();
  for (const entry of entries) cached(groups, entry[0][0] ?? entry, () => []).push(entry);
  const members = [...groups.values()].map((group) => {
    const [keys, result] = group[0]!;
    if (keys.length === 0) return `...${result}`;
    const within = group.map(([path, each]): Entry => [path.slice(1), each]);
    return `${quoted(keys[0])}: ${keys.length === 1 ? result : nestedLiteralCode(within)}`;
  });
  return `{ ${members.join()} }`;
}

/** Returns the keys that a flattened field writes, if they are known and are safe in a literal. */
function knownKeysOf({ spread }: KeyPath): readonly string[] | undefined {
  const keys = spread?.names && spread.keys();
  return keys?.some(isBuiltInKey) ? undefined : keys;
}

/**
 * Returns code that lists each flattened field's keys in the literal, for when its JSON has exactly
 * the expected keys. Spreading an object takes several times as long.
 */
function expandedLiteralCode(entries: Entry[], isWhole: string): string {
  const known = entries.flatMap(([keys, x]) =>
    knownKeysOf(keys) ? [[knownKeysOf(keys)!, x] as const] : [],
  );
  if (known.length === 0) return '';
  const tests = known.map(([keys, x]) => {
    const isNext = keys.map((key, index) => `at === ${index} && key === ${quoted(key)}`);
    return `at = 0; for (const key in ${x}) if (${isNext.join(' || ') || false}) at++; else break known;
      if (at !== ${keys.length}) break known;`;
  });
  const flat = entries.flatMap(
    ([keys, x]): Entry[] =>
      knownKeysOf(keys)?.map((key) => [[key], `${x}[${quoted(key)}]`]) ?? [[keys, x]],
  );
  return `known: if (${isWhole}) { let at; ${tests.join('\n')} return ${nestedLiteralCode(flat)}; }`;
}

/**
 * Returns the code that assembles and returns the JSON of a class with nested names or flattened
 * fields. The fields' results are in `x0`, `x1` and so on.
 */
export function nestedResultCode(fields: WrittenField[], values: Dict): string {
  const entries = fields.map(({ field }, index): Entry => [field.names[0]!, `x${index}`]);
  const results = entries.map(([, result]) => result);
  values.assemble = (items: unknown[]) => {
    const json: Dict = {};
    items.forEach((item, index) => item !== undefined && putAt(json, entries[index]![0], item));
    return json;
  };
  // Only an object can be spread, and a cycle that is left out is a symbol.
  const tests = entries.map(([keys, x]) =>
    keys.spread ? `typeof ${x} === "object"` : `${x} !== undefined`,
  );
  const isWhole = tests.join(' && ');
  return `${expandedLiteralCode(entries, isWhole)}
    return ${isWhole} ? ${nestedLiteralCode(entries)} : assemble([${results.join()}]);`;
}
