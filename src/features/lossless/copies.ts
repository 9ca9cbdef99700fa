import { readerOf } from '../../engine/converter.js';
import { FAIL, type Run, runExtra } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { keyTableOf } from '../../metadata/key-table.js';
import { distinct, type Place, placesUnder, possibleReaders } from '../../metadata/places.js';
import type { Path } from '../../support/errors.js';
import { type Dict, isObject } from '../../support/objects.js';
import { Spelled, unspelled } from '../../support/spelled.js';
import { exactNumber, isTooLong } from '../../types/decimal-text.js';
import { resolve } from '../../types/resolve.js';
import { treeWalker, visitJSON } from '../../types/tree-walker.js';
import { looseDeflater } from '../../types/unknown.js';
import { spellings } from '../text/exact-numbers.js';

/** Maps each input object of a call to its copy, so that its owner's copy can share it. */
class Copies {
  private readonly pairs: Dict[] = [];
  private readonly index = new Map<object, Dict>();

  add(input: Dict, copy: Dict): void {
    this.pairs.push(input, copy);
  }

  /** Returns an object's copy. The index is built only here, since most copies are never looked up. */
  get(input: object): Dict | undefined {
    const { pairs, index } = this;
    while (pairs.length > 0) {
      const copy = pairs.pop()!;
      index.set(pairs.pop()!, copy);
    }
    return index.get(input);
  }
}

const copies = runExtra<Copies>();

export function copiesOfRun(run: Run): Copies {
  let made = copies.get(run);
  if (!made) copies.set(run, (made = new Copies()));
  return made;
}

export const NOT_JSON = Symbol('not JSON');

/** Deep-copies the input's value under `key`. Returns `NOT_JSON` if a field owns the key and it holds non-JSON. */
export function copyOfKey(
  input: Dict,
  key: string,
  boundClass: BoundClass,
  run: Run,
  depth: number,
) {
  let isJSON = true;
  const visit: Step = (value, _, at, holder) => {
    const spelling =
      typeof value === 'number' && spellings.get(holder!)?.get(String(run.path[at - 1]));
    if (spelling) {
      const needsText =
        losesDigits(spelling) && isDecimalAt(boundClass, input, run.path.slice(depth, at));
      return needsText ? new Spelled(spelling, spelling) : new Spelled(spelling);
    }
    const visited = (isObject(value) && copiesOfRun(run).get(value)) || visitJSON(value, run, at);
    if (visited !== value || !isObject(value)) return visited;
    // Under an unknown key, an object that is not JSON is deflated, so that its secrets are not kept.
    if (!keyTableOf(boundClass).ownerOf(key)) return looseDeflater(boundClass.mode)(value, run, at);
    isJSON = false;
    return value;
  };
  run.path[depth] = key;
  const copy = treeWalker(visit, true)(input[key], run, depth + 1, input);
  return isJSON || copy === FAIL ? copy : NOT_JSON;
}

const losesDigits = (spelling: string) =>
  isTooLong(spelling) || exactNumber(spelling) === undefined;

/** True if a type that needs exact digits reads the value at `keys`. It then gets the text, as without `lossless`. */
function isDecimalAt(boundClass: BoundClass, input: Dict, keys: Path): boolean {
  const { target, mode } = boundClass;
  let places: Place[] = [{ type: resolve(target), scope: { mode }, keys: keyTableOf(boundClass) }];
  let json: unknown = input;
  for (const key of keys) {
    const chosen = places.map((place) => (place.keys ? place : readerOf(place, json)));
    places = placesUnder(distinct(chosen.flatMap((place) => possibleReaders(place))), key, json);
    json = (json as Dict)[key];
  }
  return places.some((place) => readerOf(place, json).type.needsDigits);
}

/** Deep-copies remembered JSON for the caller, replacing each `Spelled` number with its plain value. */
export const copyWithPlainNumbers = treeWalker(
  (value, run, depth) => visitJSON(unspelled(value), run, depth),
  true,
);
