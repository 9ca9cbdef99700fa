import type { FAIL, Run } from '../../engine/run.js';
import { excerpt } from '../../support/excerpt.js';
import { classOf, type Dict, isArray, isObject, isPlain, put } from '../../support/objects.js';
import { same } from '../../support/same.js';
import { isHidden, opened, type Position, positionOf } from '../layout/positions.js';
import { effectOf } from '../patch/merge.js';
import type { Side } from './sides.js';

const SAME = Symbol('same');

/** Finds the merge patch between two documents, and reports what no merge patch can say. */
export class Comparison {
  constructor(private readonly run: Run) {}

  /** The patch for an object, which is `{}` where nothing differs. */
  patchFor(position: Position, before: Side, after: Side, depth: number): Dict {
    const holder = opened(position, after.json ?? before.json, after.value);
    const patch: Dict = {};
    for (const key of new Set([...after.keys, ...before.keys])) {
      const inner = positionOf(key, holder);
      if (inner.route && isHidden(inner.route)) continue;
      this.run.path[depth] = key;
      const change = this.change(inner, before.at(key, inner), after.at(key, inner), depth + 1);
      if (change !== SAME) put(patch, key, change);
    }
    return patch;
  }

  private change(position: Position, before: Side, after: Side, depth: number): unknown {
    const { json } = after;
    if (same(before.json, json)) return SAME;
    // The object around nested names goes when its last field does, so each is removed by itself.
    if (isPlain(json) || (json === undefined && position.routes && isPlain(before.json))) {
      return this.objectChange(position, before, after, depth);
    }
    if (isArray(json)) return this.listChange(position, before, after, depth);
    if (json === undefined) return this.removal(position, after, depth);
    return json === null && !position.keepsNull ? this.refuse(depth, CANNOT_SET_NULL) : json;
  }

  private objectChange(position: Position, before: Side, after: Side, depth: number): unknown {
    const patch = this.patchFor(position, before, after, depth);
    if (!isPlain(before.json)) return patch;
    if (Object.keys(patch).length === 0) return SAME;
    const [old, now] = [before.value, after.value];
    const changesClass = isObject(old) && isObject(now) && classOf(old) !== classOf(now);
    if (
      !changesClass ||
      position.routes ||
      effectOf(position, old, patch, () => before.json) !== 'patched'
    )
      return patch;
    return this.refuse(depth, cannotChangeClass(old, now));
  }

  private removal({ keepsNull, route }: Position, after: Side, depth: number): unknown {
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
    const erases = hidden?.some((route) => after.fieldAt(route) !== undefined);
    return erases ? this.refuse(depth, CANNOT_REPLACE) : after.json;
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
    return this.run.fail(depth, 'constraint', message);
  }
}

const CANNOT_REMOVE = 'a merge patch cannot remove this key, since null would set it to null';
const CANNOT_UNSET = 'a merge patch cannot unset this field, since it is not optional';
const CANNOT_REPLACE = 'a merge patch cannot replace this array, since a hidden field lies in it';
const CANNOT_SET_NULL = 'a merge patch cannot set this to null, since null would remove the key';

export const cannotChangeClass = (old: object, now: object) =>
  `a merge patch cannot turn ${excerpt(old)} into ${excerpt(now)}, since no tag tells them apart`;
