import { holdsClass } from './find-field.js';
import { type Dict, isArray, isPlain, put } from '../support/objects.js';
import { distinct, type Place, placesUnder, possibleReaders } from './places.js';

/**
 * A copy of JSON that has not been inflated, without the values that `isLeftOut` picks and the keys
 * that a derived class withholds. No member of a union has been chosen, so any of them may pick one.
 */
export function prune(
  root: unknown,
  start: Place,
  isLeftOut: (place: Place, json: unknown) => boolean | undefined,
): unknown {
  const ancestors = new Set<unknown>();

  function visit(json: unknown, places: Place[]): unknown {
    if (places.some((place) => isLeftOut(place, json))) return undefined;
    if ((!isArray(json) && !isPlain(json)) || ancestors.has(json)) return json;
    const possible = places.flatMap((place) => possibleReaders(place, json));
    const readers = distinct(possible.filter(({ type, keys }) => keys ?? holdsClass(type)));
    if (readers.length === 0) return json;
    ancestors.add(json);
    const result = visitEntries(json, readers);
    ancestors.delete(json);
    return result;
  }

  function visitEntries(json: unknown[] | Dict, readers: Place[]): unknown {
    const visitAt = (key: string | number, item: unknown) =>
      readers.some(({ keys }) => keys?.ownerOf(key)?.kind === 'withheld')
        ? undefined
        : visit(item, placesUnder(readers, key, json));
    if (isArray(json)) return json.map((item, index) => visitAt(index, item) ?? null);
    const result: Dict = {};
    for (const [key, item] of Object.entries(json)) {
      const kept = visitAt(key, item);
      if (kept !== undefined || item === undefined) put(result, key, kept);
    }
    return result;
  }

  return visit(root, [start]);
}

export const isHidden = ({ field }: Place): boolean => !!field && !field.writes;
