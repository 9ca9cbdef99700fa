import { bindClass } from '../../metadata/bind.js';
import { holdsClass } from '../../metadata/find-field.js';
import { putAt } from '../../support/key-paths.js';
import { type Dict, isArray, isPlain, put } from '../../support/objects.js';
import { flattenedUnion } from './modes.js';
import { type Position, positionOf, routesOf } from './positions.js';

/**
 * A copy of JSON that has not been inflated, without the values that `isLeftOut` picks and the keys
 * that a derived class withholds. No member of a union has been chosen, so any of them may pick one.
 */
export function prune(
  root: unknown,
  start: Position,
  isLeftOut: (position: Position, json: unknown) => boolean | undefined,
): unknown {
  const ancestors = new Set<unknown>();

  function visit(json: unknown, positions: Position[]): unknown {
    if (positions.some((position) => isLeftOut(position, json))) return undefined;
    if ((!isArray(json) && !isPlain(json)) || ancestors.has(json)) return json;
    const holders = holdersAt(positions).filter(({ type, routes }) => routes ?? holdsClass(type));
    if (holders.length === 0) return json;
    ancestors.add(json);
    const result = visitEntries(json, holders);
    ancestors.delete(json);
    return result;
  }

  function visitEntries(json: unknown[] | Dict, holders: Position[]): unknown {
    const visitAt = (key: string | number, item: unknown) =>
      visit(
        item,
        holders.map((holder) => positionOf(key, holder)),
      );
    if (isArray(json)) return json.map((item, index) => visitAt(index, item) ?? null);
    const result: Dict = {};
    for (const [key, item] of Object.entries(json)) {
      const kept = visitAt(key, item);
      if (kept !== undefined || item === undefined) put(result, key, kept);
    }
    for (const { type, mode } of holders.filter(({ type }) => type.target)) {
      for (const keys of bindClass(type.target!, mode).withheld) putAt(result, keys, undefined);
    }
    return result;
  }

  return visit(root, [start]);
}

/** Each class and container that an object or an array at one of these positions may be meant for. */
function holdersAt(positions: Position[]): Position[] {
  const holders = positions.filter(({ routes }) => routes);
  const types = new Map(positions.map(({ type, mode }) => [type, mode]));
  // A Map's iterator also visits what is added on the way.
  for (const [type, mode] of types) {
    const { target, element, forwardsTo, parts = [] } = type;
    const routes = target && routesOf(target, mode);
    if (target || element) holders.push({ type, mode, routes });
    for (const { field } of routes ?? [])
      if (flattenedUnion.get(field)) types.set(field.type, field.scope.mode);
    const inner = target ? [mode.classType(target)] : forwardsTo ? [forwardsTo()] : parts;
    for (const part of element ? [] : inner) types.set(part, mode);
  }
  return holders;
}
