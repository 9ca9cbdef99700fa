import { memory } from '../../engine/memory.js';
import { FAIL, type Run } from '../../engine/run.js';
import { holdsClass } from '../../metadata/find-field.js';
import {
  acceptsNull,
  heldAt,
  isSameReader,
  type Place,
  placeUnder,
} from '../../metadata/places.js';
import { type Dict, isArray, isPlain } from '../../support/objects.js';
import { same } from '../../support/same.js';
import { NOT_IN_PATCH } from '../patch/member.js';
import { currentJSON } from '../patch/slot.js';
import {
  CANNOT_REMOVE,
  CANNOT_REPLACE,
  CANNOT_UNSET,
  KeyComparison,
  SAME,
  type ValueComparison,
} from './compare-keys.js';
import {
  classChangeMessage,
  classIn,
  findMisread,
  misreadClass,
  remembersHidden,
} from './losses.js';
import { type Side, sidesWithin } from './side.js';

/** Computes the merge patch between two documents, and reports differences that a merge patch cannot express. */
export class Comparison implements ValueComparison {
  constructor(
    readonly run: Run,
    readonly isFromSource: boolean,
  ) {}

  change(place: Place, before: Side, after: Side, depth: number): unknown {
    const { json } = after;
    const isUntouched = before.snapshot !== undefined && same(before.snapshot, after.snapshot);
    if (same(before.json, json) || (isUntouched && before.json !== undefined)) return SAME;
    if (isPlain(json)) return this.objectChange(place, before, after, depth);
    if (isArray(json)) return this.listChange(place, before, after, depth);
    if (json === undefined) return this.removeKey(place, after, depth);
    return json === null && !acceptsNull(place) ? this.refuse(depth, CANNOT_SET_NULL) : json;
  }

  refuse(depth: number, message: string): typeof FAIL {
    return this.run.fail(depth, 'constraint', message, NOT_IN_PATCH);
  }

  sendWhole(place: Place, before: Side, after: Side, depth: number): unknown {
    const { run } = this;
    const value = after.value?.();
    // Whoever sent the elements has hidden values for them, which a new array would lack.
    const hadArray = this.isFromSource && isArray(before.json);
    if (hadArray && remembersHidden(place, value, run, depth))
      return this.refuse(depth, CANNOT_REPLACE);
    const misread = findMisread(place, after.json, value, run, depth);
    if (!misread) return after.json;
    return this.refuse(run.enter(0, misread.path), classChangeMessage(misread.read, misread.meant));
  }

  private removeKey(place: Place, after: Side, depth: number): unknown {
    if (acceptsNull(place)) return this.refuse(depth, CANNOT_REMOVE);
    const mustStay = place.field?.mayLack === false && after.value?.() === undefined;
    return mustStay ? this.refuse(depth, CANNOT_UNSET) : null;
  }

  /** Returns `SAME` or the whole array. Elements that differ from a source's only in hidden fields count as equal. */
  private listChange(place: Place, before: Side, after: Side, depth: number): unknown {
    const held = heldAt(place, after.value?.(), this.run, depth);
    const [oldAt, newAt] = [sidesWithin(undefined, this.run), sidesWithin(held, this.run)];
    const isSameAt = (_: unknown, index: number) => {
      const inner = placeUnder(held, index);
      const sides = [oldAt(before, [index], inner), newAt(after, [index], inner)] as const;
      return this.run.quietly(() => this.change(inner, ...sides, depth + 1)) === SAME;
    };
    const items = after.json as unknown[];
    const isAsLong = isArray(before.json) && before.json.length === items.length;
    const isSame = this.isFromSource && isAsLong && items.every(isSameAt);
    return isSame ? SAME : this.sendWhole(place, before, after, depth);
  }

  private objectChange(place: Place, before: Side, written: Side, depth: number): unknown {
    const { run } = this;
    const held = heldAt(place, written.value?.(), run, depth);
    const old = before.value && heldAt(place, before.value(), run, depth);
    const isSameClass = old && isSameReader(old, held) && classIn(old) === classIn(held);
    const isInstance = this.isFromSource && classIn(held) !== Object;
    const original = isInstance && memory.get(held.value as Dict)?.original;
    const wasReadHere = !!original && same(original, before.json);
    // An instance that was read from other JSON would leave out its defaults.
    const json =
      original && !wasReadHere && currentJSON({ place, run, depth, value: written.value! });

    const mark = run.issues.length;
    const versions = { before, held, old: isSameClass ? old : undefined, wasReadHere };
    const after = isPlain(json) ? { ...written, json } : written;
    const patch = new KeyComparison(this, versions).patchFor(held, before, after, depth);
    if (isPlain(before.json) && Object.keys(patch).length === 0) return SAME;

    const isRoot = depth === 0 && !place.field;
    if (isRoot || run.issues.length > mark || !holdsClass(place.type)) return patch;
    const misread = misreadClass(
      { place, run, depth, value: () => before.value?.() },
      versions,
      patch,
    );
    return misread ? this.refuse(depth, classChangeMessage(misread, classIn(held))) : patch;
  }
}

const CANNOT_SET_NULL = 'a merge patch cannot set this to null, since null would remove the key';
