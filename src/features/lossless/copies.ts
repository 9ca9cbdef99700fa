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

/** The copy that each object of a call's input has got, so that its owner's copy can share it. */
class Copies {
  private readonly pairs: Dict[] = [];
  private readonly index = new Map<object, Dict>();

  add(input: Dict, copy: Dict): void {
    this.pairs.push(input, copy);
  }

  /** Most copies are never asked for, so they are indexed only now. */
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

export function copiesIn(run: Run): Copies {
  let made = copies.get(run);
  if (!made) copies.set(run, (made = new Copies()));
  return made;
}

export const NOT_JSON = Symbol('not JSON');

/**
 * A deep copy of what the input holds under one key. What is not JSON cannot be written back: it is
 * `NOT_JSON` if a field has it, and otherwise deflated, so that it does not bring its secrets.
 */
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
        isRounded(spelling) && isDecimalAt(boundClass, input, run.path.slice(depth, at));
      return needsText ? new Spelled(spelling, spelling) : new Spelled(spelling);
    }
    const visited = (isObject(value) && copiesIn(run).get(value)) || visitJSON(value, run, at);
    if (visited !== value || !isObject(value)) return visited;
    if (!keyTableOf(boundClass).ownerOf(key)) return looseDeflater(boundClass.mode)(value, run, at);
    isJSON = false;
    return value;
  };
  run.path[depth] = key;
  const copy = treeWalker(visit, true)(input[key], run, depth + 1, input);
  return isJSON || copy === FAIL ? copy : NOT_JSON;
}

const isRounded = (spelling: string) => isTooLong(spelling) || exactNumber(spelling) === undefined;

/** Where a double would round a decimal, the text stands for it, as it does without `lossless`. */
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

/** A copy for the caller to keep, with plain numbers. */
export const copyWithPlainNumbers = treeWalker(
  (value, run, depth) => visitJSON(unspelled(value), run, depth),
  true,
);
