import { cached } from '../../support/cache.js';
import { formsIn, type Group, shapeHasFields, type Shape, type Slot, steadyKeys } from './slot.js';
import { mergedShapeOf, joinAll, shapesIn } from './unify.js';

// The objects at one place become a tagged union, a union of classes that share no key, or one shape.

/** A tag must account for this share of the keys. Less is a few optional fields. */
const TELLING_SHARE = 0.2;

function joinGroups(groups: Group[]): Group {
  const agreed = [...groups[0]!.tags].filter(([key, tag]) =>
    groups.every(({ tags }) => tags.get(key) === tag),
  );
  const joined = { shape: joinAll(groups.map(({ shape }) => shape)), tags: new Map(agreed) };
  if (!joined.tags.has(joined.shape.tag!)) joined.shape.tag = undefined;
  return joined;
}

function groupBy<T>(items: T[], keyOf: (item: T) => unknown): T[][] {
  const lists = new Map<unknown, T[]>();
  for (const item of items) cached(lists, keyOf(item), () => []).push(item);
  return [...lists.values()];
}

const byTag = (groups: Group[], key: string) => groupBy(groups, ({ tags }) => tags.get(key));

/** What a slot holds, and how deep in arrays. Undefined if the samples do not show it. */
function contentOf(slot: Slot): string | undefined {
  const forms = formsIn(slot);
  const inner = slot.elements ? contentOf(slot.elements) : '';
  return forms === 0 || inner === undefined ? undefined : `${forms} ${inner}`;
}

/** The share of the keys that one case always has and another never, or that differ in what they hold. */
function shareExplained(cases: Group[][]): number {
  const keys = new Map<string, { cases: number; isSteady: boolean; contents: Set<string> }>();
  for (const groups of cases) {
    const shapes = groups.map(({ shape }) => mergedShapeOf(shape));
    const count = shapes.reduce((sum, shape) => sum + shape.count, 0);
    for (const entries of groupBy(
      shapes.flatMap(({ fields }) => [...fields]),
      ([key]) => key,
    )) {
      const seen = cached(keys, entries[0]![0], () => ({
        cases: 0,
        isSteady: false,
        contents: new Set(),
      }));
      const contents = new Set(entries.map(([, { slot }]) => contentOf(slot)).filter(Boolean));
      seen.cases++;
      seen.isSteady ||= entries.reduce((sum, [, field]) => sum + field.count, 0) === count;
      if (contents.size > 0) seen.contents.add([...contents].sort().join());
    }
  }
  const explained = [...keys.values()].filter(
    (seen) => (seen.isSteady && seen.cases < cases.length) || seen.contents.size > 1,
  );
  return explained.length / keys.size;
}

/** Of the keys that every object has as a tag, the one that says most about the other keys. */
function tagAmong(groups: Group[]): string | undefined {
  let best: string | undefined;
  let most = 0;
  for (const key of groups[0]!.tags.keys()) {
    if (!groups.every(({ tags }) => tags.has(key))) continue;
    const cases = byTag(groups, key);
    // "1" and 1 would be one case.
    const isPlain = new Set(groups.map(({ tags }) => typeof tags.get(key))).size === 1;
    const share = cases.length > 1 && isPlain ? shareExplained(cases) : 0;
    if (share >= TELLING_SHARE && share > most) [best, most] = [key, share];
  }
  return best;
}

/** Items in sets, such that two which share a key are in the same set. */
export function connected<T>(items: T[], keysOf: (item: T) => Iterable<string>): T[][] {
  const holders = new Map<string, T[]>();
  for (const item of items)
    for (const key of keysOf(item)) cached(holders, key, () => []).push(item);
  const leaders = new Map<T, T>();
  for (const leader of items) {
    const reached = new Set(leaders.has(leader) ? [] : [leader]);
    for (const item of reached) {
      leaders.set(item, leader);
      for (const key of keysOf(item)) {
        for (const other of holders.get(key) ?? []) reached.add(other);
        holders.delete(key);
      }
    }
  }
  return groupBy(items, (item) => leaders.get(item));
}

/** A union can tell a class from the others only by a key that it requires. */
const isRecognisable = (shape: Shape) => shapeHasFields(shape) && steadyKeys(shape).length > 0;

function arrange(slot: Slot, areData?: (shapes: Shape[]) => boolean): Group[] {
  const groups = [...slot.groups];
  if (!shapesIn(slot).every(shapeHasFields)) return [joinGroups(groups)];
  slot.tag = tagAmong(groups);
  if (slot.tag !== undefined) return byTag(groups, slot.tag).map(joinGroups);
  const apart = connected(groups, ({ shape }) => mergedShapeOf(shape).fields.keys()).map(
    joinGroups,
  );
  const shapes = apart.map(({ shape }) => mergedShapeOf(shape));
  const staysApart = apart.length === 1 || (shapes.every(isRecognisable) && !areData?.(shapes));
  return staysApart ? apart : [joinGroups(apart)];
}

/**
 * Decides which of a slot's groups stay apart, and says if that joined any. `areData` is asked of
 * shapes that share no key, and is true if they are all one map.
 */
export function regroup(slot: Slot, areData?: (shapes: Shape[]) => boolean): boolean {
  slot.needsRegrouping = false;
  slot.tag = undefined;
  if (slot.groups.length < 2) return false;
  const shapes = shapesIn(slot);
  const { length } = slot.groups;
  // Where a shape holds itself, a join adds groups to this very slot.
  slot.groups = arrange(slot, areData).concat(slot.groups.slice(length));
  for (const shape of shapesIn(slot)) shape.tag ??= slot.tag;
  return shapes.some(({ merged }) => merged);
}

const slotsOf = ({ fields, values }: Shape): Slot[] =>
  values ? [values] : [...fields.values()].map(({ slot }) => slot);

/** Regroups the slots within a shape that a join has changed. */
export function regroupWithin(shape: Shape): void {
  const work = slotsOf(shape);
  for (const slot of work) {
    if (!slot.needsRegrouping) continue;
    regroup(slot);
    if (slot.elements) work.push(slot.elements);
    for (const inner of shapesIn(slot).flatMap(slotsOf)) work.push(inner);
  }
}
