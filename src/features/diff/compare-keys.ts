import { locate } from '../../engine/program.js';
import { FAIL, type Run } from '../../engine/run.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { canHold, getAt, putAt, withExtras } from '../../support/key-paths.js';
import { type Dict, isPlain, mapValues, put } from '../../support/objects.js';
import { same } from '../../support/same.js';
import { type Held, type Place, placeOf, placeUnder } from '../layout/places.js';
import { isHidden, prune } from '../layout/prune.js';
import { snapshotsIn } from '../lossless/write-back.js';
import { fieldSetToNull } from '../patch/field-change.js';
import { deflateIn } from '../patch/slot.js';
import { CANNOT_REMOVE, CANNOT_REPLACE, CANNOT_UNSET } from './messages.js';
import { SAME, type Side, sideUnder, type ValueComparison, valueFinder } from './side.js';

/** Two versions of one object. */
export interface Versions {
  before: Side;
  after: Side;
  /** The value that `after` is of. */
  held: Held;
  /** The value that `before` is of, if that is known and of the same class. */
  old: Held | undefined;
  /** `before` is the very JSON that the held instance was read from. */
  wasReadHere: boolean;
}

/** Compares two versions of an object key by key, each as the key's owner has it. */
export class KeyComparison {
  private readonly spreadFields = new Set<BoundField>();
  private readonly oldValueAt;
  private readonly valueAt;

  constructor(
    private readonly values: ValueComparison,
    private readonly versions: Versions,
  ) {
    this.oldValueAt = valueFinder(versions.old, values.run);
    this.valueAt = valueFinder(versions.held, values.run);
  }

  /** The patch for the object, or for one that nested names lead into. It is `{}` where nothing differs. */
  patchFor(holder: Place, before: Side, written: Side, depth: number): Dict {
    const isArray = holder.keys?.isForArray;
    const [old, given] = [before, written].map(({ json }) =>
      canHold(json, isArray ? 0 : '') ? json : {},
    ) as [Dict, Dict];
    const json = isArray ? given : (holder.keys?.spelledLike(given, old) ?? given);
    const patch: Dict = {};
    for (const text of new Set([...Object.keys(json), ...Object.keys(old)])) {
      const key = isArray ? Number(text) : text;
      const owner = holder.keys?.ownerOf(key);
      const place = placeUnder(holder, key);
      if (owner?.kind === 'withheld' || isHidden(place)) continue;
      if (owner?.kind === 'spread') {
        for (const [own, change] of Object.entries(
          this.spreadChanges(owner.field, old, json, depth),
        ))
          put(patch, own, change);
      } else if (!(
        owner?.kind === 'field' &&
        holder === this.versions.held &&
        isUnreadCopy(owner.field, text, json)
      )) {
        const sides = [
          sideUnder(before, key, this.oldValueAt(place, key)),
          sideUnder({ ...written, json }, key, this.valueAt(place, key)),
        ] as const;
        // In an array, null may only keep the place of an absent element.
        if (isArray && !place.field?.type.is(null) && sides.every((side) => side.json == null))
          continue;
        const change = this.changeAt(place, ...sides, this.values.run.enter(depth, [key]));
        if (change !== SAME) put(patch, text, change);
      }
    }
    return patch;
  }

  private changeAt(place: Place, before: Side, after: Side, depth: number): unknown {
    if (place.field) return this.fieldChange(place, before, after, depth);
    if (!place.keys) return this.values.change(place, before, after, depth);
    if (place.keys.isForArray) return this.arrayChange(place, before, after, depth);
    // The object around nested names is no value, so each of them is removed by itself.
    const patch = this.patchFor(place, before, after, depth);
    return Object.keys(patch).length > 0 ? patch : SAME;
  }

  private fieldChange(place: Place, { json, value }: Side, after: Side, depth: number): unknown {
    const { values, versions } = this;
    const field = place.field!;
    const self = versions.held.value as Dict;
    const [then, now] = versions.wasReadHere ? snapshotsIn(self, field, values.run, depth) : [];
    const change = values.change(
      place,
      { json, value, snapshot: then },
      { ...after, snapshot: now },
      depth,
    );
    if (
      !values.isFromSource ||
      json !== undefined ||
      !isPlain(change) ||
      !isPlain(versions.before.json)
    )
      return change;
    // The source lacks the key, so an instance read from it has the default, whose keys may have to go.
    const initial = defaultJSONOf(field, self, values.run, depth);
    const removals =
      isPlain(initial) &&
      values.run.issues.length === 0 &&
      values.change(place, { json: initial }, after, depth);
    return isPlain(removals) ? withExtras(change, removals) : change;
  }

  /** The changes to a flattened or a `rest` field, which are found at the first of its keys. */
  private spreadChanges(field: BoundField, old: Dict, json: Dict, depth: number): Dict {
    if (this.spreadFields.has(field)) return {};
    this.spreadFields.add(field);
    const place = placeOf(field);
    const [had, has] = [old, json].map((object) => getAt(object, field.names[0]!));
    const before = {
      json: had ?? (field.required ? {} : undefined),
      value: this.oldValueAt(place, ''),
    };
    const after = { json: has ?? {}, value: this.valueAt(place, '') };
    const isRemoved = has === undefined && after.value?.() === undefined;
    const change = isRemoved
      ? this.removalOfKeys(field, had, depth)
      : this.fieldChange(place, before, after, depth);
    return isPlain(change) ? change : {};
  }

  private removalOfKeys(field: BoundField, json: unknown, depth: number): unknown {
    const { values } = this;
    const visible = (prune(json, placeOf(field), isHidden) ?? {}) as Dict;
    const patch = mapValues(visible, () => null);
    if (!field.mayLack)
      return values.refuse(values.run.enter(depth, Object.keys(patch).slice(0, 1)), CANNOT_UNSET);
    const nullable = fieldSetToNull(field, patch);
    return nullable
      ? values.refuse(values.run.enter(depth, locate(nullable, patch)), CANNOT_REMOVE)
      : patch;
  }

  /** An array whose elements are fields is sent whole, if any of them differs. */
  private arrayChange(holder: Place, before: Side, after: Side, depth: number): unknown {
    const { values } = this;
    const { run } = values;
    if (
      Object.keys(run.quietly(() => this.patchFor(holder, before, after, depth)) as Dict).length ===
      0
    )
      return SAME;
    const whole = { items: after.json };
    for (const [name, owner] of holder.keys!.entries) {
      if (owner.kind !== 'field') continue;
      const { field } = owner;
      const place = placeOf(field);
      const side = { json: getAt(after.json, name), value: this.valueAt(place, '') };
      if (side.value?.() === undefined) continue;
      if (!field.writes && field.reads) return values.refuse(depth, CANNOT_REPLACE);
      if (!field.writes) continue;
      const inner = run.enter(depth, name);
      if (values.refusesWhole(place, before, side, inner)) return FAIL;
      // A lossless instance does not write a default that it was not sent, and the array would unset it.
      if (side.json == null && field.optional)
        putAt(
          whole,
          ['items', ...name],
          deflateIn({ run, depth: inner, place, value: side.value }, side.value()),
        );
    }
    return whole.items ?? null;
  }
}

/** True if the object has the field under an earlier one of its names too, so that this key is never read. */
function isUnreadCopy(field: BoundField, key: string, json: Dict): boolean {
  const own = field.names.length > 1 && locate(field, json);
  return !!own && getAt(json, own) !== undefined && !same([...own], [key]);
}

/** The JSON of the value that an absent key gives a field, or `FAIL`. */
const defaultJSONOf = (field: BoundField, self: Dict, run: Run, depth: number): unknown =>
  run.quietly(() => {
    const raw = run.attempt(depth, 'coercion', () => field.initialValue(self));
    if (raw === undefined || raw === FAIL) return FAIL;
    const value = field.plain().inflaterFor('program')(raw, run, depth, self);
    return value === FAIL ? FAIL : field.step('deflater')(value, run, depth, self);
  });
