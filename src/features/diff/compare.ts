import { memory, respelled } from '../../engine/memory.js';
import { FAIL, type Run } from '../../engine/run.js';
import { holdsClass } from '../../metadata/find-field.js';
import {
  type Class,
  classOf,
  type Dict,
  isArray,
  isObject,
  isPlain,
} from '../../support/objects.js';
import { same } from '../../support/same.js';
import { takesMoreThan } from '../../types/shadowing.js';
import {
  acceptsNull,
  askReader,
  type Held,
  heldAt,
  isSameReader,
  type Place,
  placeUnder,
  withKeys,
} from '../layout/places.js';
import { decide } from '../patch/decide.js';
import { NOT_IN_PATCH } from '../patch/member.js';
import { mergeIntoJSON } from '../patch/merge-json.js';
import { tryInflating } from '../patch/slot.js';
import { KeyComparison, type Versions } from './compare-keys.js';
import { findMisread, remembersHidden } from './losses.js';
import {
  CANNOT_REMOVE,
  CANNOT_REPLACE,
  CANNOT_SET_NULL,
  CANNOT_UNSET,
  cannotChangeClass,
} from './messages.js';
import { SAME, type Side, sideUnder, type ValueComparison, valueFinder } from './side.js';

/** Finds the merge patch between two documents, and reports what no merge patch can say. */
export class Comparison implements ValueComparison {
  constructor(
    readonly run: Run,
    readonly isFromSource: boolean,
  ) {}

  change(place: Place, before: Side, after: Side, depth: number): unknown {
    const { json } = after;
    if (same(before.json, json) || isUntouched(before, after)) return SAME;
    if (isPlain(json)) return this.objectChange(place, before, after, depth);
    if (isArray(json)) return this.listChange(place, before, after, depth);
    if (json === undefined) return this.removal(place, after, depth);
    return json === null && !acceptsNull(place) ? this.refuse(depth, CANNOT_SET_NULL) : json;
  }

  refuse(depth: number, message: string): typeof FAIL {
    return this.run.fail(depth, 'constraint', message, NOT_IN_PATCH);
  }

  refusesWhole(place: Place, before: Side, after: Side, depth: number): boolean {
    const value = after.value?.();
    // Whoever sent the elements has hidden values for them, which a new array would lack.
    const hadHidden =
      this.isFromSource &&
      before.json !== undefined &&
      remembersHidden(place, value, this.run, depth);
    if (hadHidden) return !!this.refuse(depth, CANNOT_REPLACE);
    const misread = findMisread(place, after.json, value, this.run, depth);
    if (!misread) return false;
    const { path, read, meant } = misread;
    return !!this.refuse(this.run.enter(0, path), cannotChangeClass(classOf(read), classOf(meant)));
  }

  private removal(place: Place, after: Side, depth: number): unknown {
    if (acceptsNull(place)) return this.refuse(depth, CANNOT_REMOVE);
    const mustStay = place.field?.mayLack === false && after.value?.() === undefined;
    return mustStay ? this.refuse(depth, CANNOT_UNSET) : null;
  }

  /** An array is sent whole or not at all. Its elements may differ only in what is hidden. */
  private listChange(place: Place, before: Side, after: Side, depth: number): unknown {
    const items = after.json as unknown[];
    const held = heldAt(place, after.value?.(), this.run, depth);
    const valueAt = valueFinder(held, this.run);
    const isSameAt = (_: unknown, index: number) => {
      const inner = placeUnder(held, index);
      const now = sideUnder(after, index, valueAt(inner, index));
      return (
        this.run.quietly(() => this.change(inner, sideUnder(before, index), now, depth + 1)) ===
        SAME
      );
    };
    const wasList = isArray(before.json);
    // Two instances hide the same, so only a source can differ from what it is written as.
    if (
      this.isFromSource &&
      wasList &&
      before.json.length === items.length &&
      items.every(isSameAt)
    )
      return SAME;
    return this.refusesWhole(place, wasList ? before : { json: undefined }, after, depth)
      ? FAIL
      : items;
  }

  private objectChange(place: Place, before: Side, written: Side, depth: number): unknown {
    const { run } = this;
    const held = heldAt(place, written.value?.(), run, depth);
    const old = before.value && heldAt(place, before.value(), run, depth);
    const isSameClass = !!old && isSameReader(old, held) && classIn(old) === classIn(held);
    const original =
      this.isFromSource &&
      held.type.target &&
      isObject(held.value) &&
      memory.get(held.value)?.original;
    const wasReadHere = !!original && same(original, before.json);
    // An instance that was read from other JSON would leave out its defaults.
    const after = original && !wasReadHere ? this.respelled(place, written, depth) : written;

    const mark = run.issues.length;
    const sides = { before, after, held, old: isSameClass ? old : undefined, wasReadHere };
    const patch = new KeyComparison(this, sides).patchFor(held, before, after, depth);
    if (isPlain(before.json) && Object.keys(patch).length === 0) return SAME;
    const misread = run.issues.length === mark && this.misreadAs(place, sides, patch, depth);
    return misread ? this.refuse(depth, cannotChangeClass(misread, classIn(held))) : patch;
  }

  private respelled({ type, scope }: Place, side: Side, depth: number): Side {
    const json = respelled(this.run, () => type.deflater(scope)(side.value!(), this.run, depth));
    return isPlain(json) ? { ...side, json } : side;
  }

  /** The class that the patch would give, if that is not the one that is held now. */
  private misreadAs(place: Place, { before, held, old }: Versions, patch: Dict, depth: number) {
    if (depth === 0 && !place.field) return undefined;
    const slot = { run: this.run, depth, place, value: before.value ?? (() => undefined) };
    const decision = before.value && holdsClass(place.type) ? decide(slot, patch) : undefined;
    if (decision?.action === 'merge') return old ? undefined : classIn(decision.held);
    if (!holdsClass(place.type)) return undefined;
    const json =
      decision?.action === 'replace' ? decision.raw : mergeIntoJSON(slot, before.json, patch);
    if (
      decision &&
      this.mayStay(heldAt(place, slot.value(), this.run, depth), held, { patch, json }, depth)
    )
      return classOf(slot.value() as Dict);
    const reader = withKeys(askReader(place, json, this.run, depth));
    // JSON that is refused loses nothing in silence, and what a coercion makes of it cannot be known.
    if (!(reader.keys ?? reader.type.container)) return undefined;
    const read = reader.type.target ?? Object;
    const isRight =
      isSameReader(reader, held) &&
      (!reader.type.target || held.scope.partial || read === classIn(held));
    return isRight ? undefined : read;
  }

  /** True if nothing in `json` rules out the old class, so that whoever holds one of those might keep it. */
  private mayStay(old: Held, held: Held, { patch, json }: Dict, depth: number): boolean {
    if (!old.type.target || !held.type.target || (old.union ?? held.union)) return false;
    const how = { direction: 'inflater', mode: old.scope.mode } as const;
    if (takesMoreThan(held.type, old.type, patch, how)) return false;
    return isObject(old.value) && tryInflating(old, json, this.run, depth) !== FAIL;
  }
}

/** The class of a held value. An envelope's is its content's affair, and is compared there. */
const classIn = ({ type, value }: Held): Class =>
  type.target && isObject(value) ? classOf(value) : Object;

const isUntouched = ({ json, snapshot }: Side, after: Side): boolean =>
  json !== undefined && snapshot !== undefined && same(snapshot, after.snapshot);
