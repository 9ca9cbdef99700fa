import { memory, respelled } from '../../engine/memory.js';
import { FAIL, type Run } from '../../engine/run.js';
import type { ConstraintDetails } from '../../support/details.js';
import { excerpt } from '../../support/excerpt.js';
import { getAt, type KeyPath, putAt } from '../../support/key-paths.js';
import {
  classOf,
  type Dict,
  get,
  isArray,
  isMap,
  isObject,
  isPlain,
  put,
} from '../../support/objects.js';
import { same } from '../../support/same.js';
import { typeOfValue } from '../../types/type-of-value.js';
import {
  caseRuleAt,
  fieldPosition,
  type FieldRoute,
  isHidden,
  opened,
  type Position,
  positionOf,
  sameKeyIn,
} from '../layout/positions.js';
import { effectOf } from '../patch/merge.js';
import { mergeJSON } from '../patch/merge-json.js';
import { isEnvelope } from '../tags/cases.js';
import { findMisread, remembersHidden } from './losses.js';
import { Side } from './sides.js';

const SAME = Symbol('same');

/** Finds the merge patch between two documents, and reports what no merge patch can say. */
export class Comparison {
  /** `isFromSource`: the first document is the JSON that the second's instance was read from. */
  constructor(
    private readonly run: Run,
    private readonly isFromSource: boolean,
  ) {}

  /** The patch for an object, which is `{}` where nothing differs. */
  patchFor(position: Position, before: Side, after: Side, depth: number): Dict {
    const holder = opened(position, after.json ?? before.json, after.value);
    const patch: Dict = {};
    // A lossless instance may spell a key otherwise than the one that it has replaced.
    const anyCase = this.isFromSource ? caseRuleAt(position, after.json ?? before.json) : undefined;
    const keyIn = ({ json, implied }: Side, key: string) =>
      this.isFromSource ? sameKeyIn(json ?? implied, key, positionOf(key, holder), anyCase) : key;
    for (const key of new Set([...after.keys.map((each) => keyIn(before, each)), ...before.keys])) {
      const inner = positionOf(key, holder);
      if (inner.route && isHidden(inner.route)) continue;
      this.run.path[depth] = key;
      const [old, now] = [before.at(key, inner), after.at(keyIn(after, key), inner)];
      const isUnsent =
        this.isFromSource && isPlain(now.json) && (old.json ?? old.implied) === undefined;
      const hadOwner = (before.json ?? before.implied) !== undefined || !!position.routes;
      const held = isUnsent && hadOwner && this.heldAt(inner, before, after, depth + 1);
      const change = this.change(inner, held || old, now, depth + 1);
      if (change !== SAME) put(patch, key, change);
    }
    return patch;
  }

  /** For a key that the source lacks: the object that its field held, whose keys a patch may have to remove. */
  private heldAt({ route }: Position, before: Side, after: Side, depth: number): Side | undefined {
    if (!route || route.keys.spread) return undefined;
    const json = before.jsonOf(route) ?? this.defaultJSON(route, after, depth);
    return isPlain(json) ? new Side(undefined, undefined, json) : undefined;
  }

  private defaultJSON(route: FieldRoute, owner: Side, depth: number): unknown {
    const { run } = this;
    const { field } = route;
    const self = owner.ownerAt(route) as Dict;
    const { result } = run.trial(() => {
      const raw = run.attempt(depth, 'coercion', () => field.initialValue(self));
      const value =
        raw === undefined || raw === FAIL
          ? FAIL
          : field.plain().inflaterFor('program')(raw, run, depth, self);
      return value === FAIL ? FAIL : field.step('deflater')(value, run, depth, self);
    });
    return result;
  }

  private change(position: Position, before: Side, after: Side, depth: number): unknown {
    const { json } = after;
    if (same(before.json, json) && before.implied === undefined) return SAME;
    // The object around nested names goes when its last field does, so each is removed by itself.
    if (isPlain(json) || (json === undefined && position.routes && isPlain(before.json))) {
      return this.objectChange(position, before, after, depth);
    }
    if (isArray(json)) return this.listChange(position, before, after, depth);
    if (json === undefined) return this.defaultOrRemoval(position, before, after, depth);
    return json === null && !position.keepsNull ? this.refuse(depth, CANNOT_SET_NULL) : json;
  }

  /** An instance that was read from other JSON would leave its defaults out, and may use other aliases. */
  private respelledIfMoved(position: Position, before: Side, after: Side, depth: number): Side {
    const { value } = after;
    const isOwnObject = !position.routes && !isEnvelope(typeOfValue(position.type, value));
    const original =
      this.isFromSource && isOwnObject && isObject(value) && memory.get(value)?.original;
    if (!original || !isPlain(before.json ?? before.implied) || same(original, before.json))
      return after;
    const { type, mode } = position;
    const json = respelled(this.run, () => type.deflater({ mode })(value, this.run, depth));
    return isPlain(json) ? new Side(json, () => value) : after;
  }

  private objectChange(position: Position, before: Side, written: Side, depth: number): unknown {
    const after = this.respelledIfMoved(position, before, written, depth);
    const mark = this.run.issues.length;
    const patch = this.patchFor(position, before, after, depth);
    if (isPlain(before.json) && Object.keys(patch).length === 0) return SAME;
    if (this.run.issues.length > mark) return patch;
    if (position.routes) return isOfRemovedChild(position.routes, after) ? null : patch;
    const [old, now] = [before.value, after.value];
    if (!isObject(now) || (isPlain(before.json) && this.keepsClass(before, now))) return patch;
    if (
      isObject(old) &&
      staysIn(position, before) &&
      effectOf(position, old, patch, () => before.json) === 'patched'
    ) {
      // An envelope stays, and its content has been compared by itself.
      const isAround = isEnvelope(typeOfValue(position.type, old));
      return isAround ? patch : this.refuse(depth, cannotChangeClass(old, now));
    }
    // The value will be inflated anew.
    const merged = mergeJSON(position, before.json, patch);
    if (!hasNullsOf(after.json, merged)) return this.refuse(depth, NULL_IS_UNCLEAR);
    return this.refuseIfMisread(position, after, depth) ? FAIL : patch;
  }

  /** A source has no instances, but the one that was read there remembers it. */
  private keepsClass(before: Side, now: object): boolean {
    if (this.isFromSource)
      return isPlain(now) || isMap(now) || same(memory.get(now)?.original, before.json);
    const old = before.value;
    return isObject(old) && classOf(old) === classOf(now);
  }

  /** Reports, and gives true, if the value's JSON would be read as another class. */
  private refuseIfMisread(position: Position, after: Side, depth: number): boolean {
    const misread = findMisread(position, after.json, after.value, this.run, depth);
    if (misread)
      this.refuse(this.run.enter(0, misread.path), cannotChangeClass(misread.read, misread.meant));
    return !!misread;
  }

  /** A lossless instance does not write a default that it was not sent, but null would not bring it back. */
  private defaultOrRemoval(position: Position, before: Side, after: Side, depth: number): unknown {
    const { route, type, mode } = position;
    const isUnwritten =
      this.isFromSource && route && !route.keys.spread && after.value !== undefined;
    if (
      !isUnwritten ||
      route.field.names.length > 1 ||
      !(route.field.optional || position.keepsNull)
    )
      return this.removal(position, after, depth);
    const json = type.deflater({ mode })(after.value, this.run, depth);
    if (json === FAIL) return FAIL;
    return json === undefined
      ? null
      : this.change(position, before, new Side(json, () => after.value), depth);
  }

  private removal({ keepsNull, route }: Position, after: Side, depth: number): unknown {
    // The field goes by another of its names now.
    if (
      route &&
      route.field.names.length > 1 &&
      route.keys !== route.field.names[0] &&
      after.value !== undefined
    )
      return null;
    if (keepsNull) return this.refuse(depth, CANNOT_REMOVE);
    const mustStay =
      route &&
      !route.keys.spread &&
      [...route.through, route.field].every(({ mayLack }) => !mayLack);
    return mustStay && after.value === undefined ? this.refuse(depth, CANNOT_UNSET) : null;
  }

  private listChange(position: Position, before: Side, after: Side, depth: number): unknown {
    if (this.isSameList(position, before, after, depth)) return SAME;
    const hidden = position.routes?.filter((route) => isHidden(route) && route.field.reads);
    const parts = partsOf(position, after);
    // Whoever sent the elements has hidden values for them, which a new array would lack.
    const remembers = ([inner, { value }]: Part) => remembersHidden(inner, value, this.run, depth);
    const erases =
      hidden?.some((route) => after.fieldAt(route) !== undefined) ||
      (this.isFromSource && isArray(before.json) && parts.some(remembers));
    if (erases) return this.refuse(depth, CANNOT_REPLACE);
    const isMisread = ([inner, side, keys]: Part) =>
      this.refuseIfMisread(inner, side, this.run.enter(depth, keys));
    if (parts.some(isMisread)) return FAIL;
    return position.routes && this.isFromSource
      ? this.withDefaults(after.json, parts, depth)
      : after.json;
  }

  /** An array of fields, with those that hold a default which a lossless instance did not write. */
  private withDefaults(items: unknown, parts: Part[], depth: number): unknown {
    const holder = { items };
    for (const [{ type, mode, route }, { json, value }, keys] of parts) {
      if (json != null || value == null || !route!.field.optional) continue;
      putAt(
        holder,
        ['items', ...keys],
        type.deflater({ mode })(value, this.run, this.run.enter(depth, keys)),
      );
    }
    return holder.items;
  }

  /** An array is sent whole or not at all. Its elements may differ only in what is hidden. */
  private isSameList(position: Position, before: Side, after: Side, depth: number): boolean {
    const items = after.json as unknown[];
    if (!isArray(before.json)) return false;
    const longer = before.json.length > items.length ? before.json : items;
    const holder = opened(position, items);

    const isSame = (_: unknown, index: number) => {
      const inner = positionOf(index, holder);
      if (inner.route && isHidden(inner.route)) return true;
      return (
        this.change(inner, before.at(index, inner), after.at(index, inner), depth + 1) === SAME
      );
    };
    return this.run.trial(() => longer.every(isSame)).result as boolean;
  }

  private refuse(depth: number, message: string): typeof FAIL {
    return this.run.fail(depth, 'constraint', message, NOT_IN_PATCH);
  }
}

/** The object around such a child's nested names must go too, or its key would say that the child is there. */
const isOfRemovedChild = (routes: FieldRoute[], after: Side): boolean =>
  after.json === undefined &&
  isObject(after.value) &&
  routes.every((route) => after.ownerAt(route) === undefined);

/** The content of an envelope is made anew if the envelope is now another member's. */
function staysIn({ contentOf, type }: Position, { json, value }: Side): boolean {
  return !contentOf || (json !== undefined && typeOfValue(contentOf, value).parts?.[0] === type);
}

/** A value within an array, and the keys that lead to it. */
type Part = [position: Position, side: Side, keys: KeyPath];

/** An array is one value, unless it only holds fields that have indexes in their names. */
function partsOf(position: Position, side: Side): Part[] {
  const partAt = (route: FieldRoute): Part => [
    fieldPosition(route.field),
    new Side(getAt(side.json, route.keys), () => side.fieldAt(route)),
    route.keys,
  ];
  return position.routes?.filter((route) => !isHidden(route)).map(partAt) ?? [[position, side, []]];
}

/** Has `merged` a null just where `json` has? */
function hasNullsOf(json: unknown, merged: unknown): boolean {
  if (!isPlain(json) || !isPlain(merged)) return (json === null) === (merged === null);
  return Object.keys({ ...json, ...merged }).every((key) =>
    hasNullsOf(get(json, key), get(merged, key)),
  );
}

export const NOT_IN_PATCH: ConstraintDetails = { reason: 'not_in_patch' };

const CANNOT_REMOVE = 'a merge patch cannot remove this key, since null would set it to null';
const CANNOT_UNSET = 'a merge patch cannot unset this field, since it is not optional';
const CANNOT_REPLACE = 'a merge patch cannot replace this array, since a hidden field lies in it';
const NULL_IS_UNCLEAR =
  'a merge patch cannot give this value, since its nulls would be read otherwise';
const CANNOT_SET_NULL = 'a merge patch cannot set this to null, since null would remove the key';

export const cannotChangeClass = (old: object, now: object) =>
  `a merge patch cannot turn ${excerpt(old)} into ${excerpt(now)}, since no tag tells them apart`;
