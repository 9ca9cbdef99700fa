import { Form } from '../../engine/form.js';
import { type Memo, runExtra } from '../../engine/run.js';
import {
  acceptsNull,
  askReader,
  isSameReader,
  type Place,
  placeOf,
  placeUnder,
  possibleReaders,
} from '../../metadata/places.js';
import { getAt, putAt } from '../../support/key-paths.js';
import { type Dict, get, isPlain, put } from '../../support/objects.js';
import { same } from '../../support/same.js';
import { UnionMemo } from '../../types/union-memo.js';
import { unknown } from '../../types/unknown.js';
import type { Where } from './slot.js';

// RFC 7396 on JSON, for a value that is inflated again. Types say which keys are aliases, and where null is a value.

/** Caches merged objects during a call, since each member of a union reaches the same nested ones. */
const mergeMemo = runExtra<Memo>();

/** Returns the types that may read an object in this place, such as a union's classes and records. */
export const objectReaders = (place: Place): Place[] =>
  possibleReaders(place).filter(({ type }) => type.forms(place.scope.mode) & Form.object);

/** Returns `json` with the patch merged in, without changing it. In a union, the best-fitting member is used. */
export function mergeIntoJSON(
  { place, run, depth }: Where,
  json: unknown,
  patch: unknown,
): unknown {
  if (!isPlain(patch)) return patch;
  const base = isPlain(json) ? json : {};
  const mergeAs = (reader: Place) => mergeKeysAs({ place: reader, run, depth }, base, patch);
  const readers = objectReaders(place);
  if (readers.length < 2) return mergeAs(readers[0] ?? { type: unknown, scope: place.scope });

  // Prefer a result that the inflater would give to the same member, then the one that loses fewest keys.
  function scoreResult(result: Dict, reader: Place) {
    const owned = Object.keys(result).filter((key) => reader.keys?.ownerOf(key) ?? !reader.keys);
    const isChosen = isSameReader(askReader(place, result, run, depth), reader);
    return owned.length + (isChosen ? 2 ** 32 : 0);
  }
  function pickBest(): Dict {
    const results = readers.map(mergeAs);
    if (results.every((result) => same(result, results[0]))) return results[0]!;
    const rates = results.map((result, index) => scoreResult(result, readers[index]!));
    return results[rates.indexOf(Math.max(...rates))]!;
  }
  if (!mergeMemo.get(run)) mergeMemo.set(run, new UnionMemo(run, 0));
  return mergeMemo.get(run)!.once([place.type, place.scope.mode, patch], depth, pickBest);
}

/** Like `mergeIntoJSON`, for an object whose reader is known: `place` is that reader. */
export function mergeKeysAs({ place: reader, run, depth }: Where, json: Dict, patch: Dict): Dict {
  // The patch's spelling takes the place of the old one, so that an issue has the patch's path.
  const base = reader.keys?.spelledLike(json, patch) ?? json;
  const result = { ...base };
  for (const [key, item] of Object.entries(patch)) {
    if (item === undefined || reader.keys?.ownerOf(key)?.kind === 'spread') continue;
    const place = placeUnder(reader, key);
    const inner = { place, run, depth: run.enter(depth, [key]) };
    if (item === null && !acceptsNull(place)) delete result[key];
    else put(result, key, mergeIntoJSON(inner, get(base, key), item));
  }
  for (const field of reader.keys?.fields() ?? []) {
    const [name] = field.names;
    const part = name!.spread && getAt(patch, name!);
    const inner = { place: placeOf(field), run, depth };
    if (part) putAt(result, name!, mergeIntoJSON(inner, getAt(base, name!), part));
  }
  return result;
}
