import { Form } from '../../engine/form.js';
import { cached } from '../../support/cache.js';
import { pascalCase, singular } from '../names.js';
import { regroupWithin } from './regroup.js';
import { type ShapeUse, shapeUsesIn } from './shape-uses.js';
import { formsIn, shapeHasFields, type Shape, type Slot, steadyKeys } from './slot.js';
import { joinAlike, mergedShapeOf, shapesIn } from './unify.js';

/** Keys under which an object commonly holds more of its kind. */
const SELF_KEYS = /^(child|children|parent|next|prev|previous|left|right|replies|nodes|sub\w+s)$/i;

/** Keeps the work linear where thousands of shapes all have an `id`. */
const MAX_RIVALS = 50;

const names = new WeakMap<ShapeUse, string>();

const nameOf = (place: ShapeUse) =>
  cached(names, place, () => singular(pascalCase(place.key ?? '')));

/** Do two slots hold different forms, or objects that share no key? */
function holdDifferentThings(a: Slot, b: Slot): boolean {
  const [mine, theirs] = [formsIn(a), formsIn(b)];
  if (mine === 0 || theirs === 0) return false;
  return (mine & theirs) === 0 || holdUnrelatedObjects(a, b);
}

function holdUnrelatedObjects(a: Slot, b: Slot): boolean {
  const common = formsIn(a) & formsIn(b);
  if (common === Form.array) return holdUnrelatedObjects(a.elements!, b.elements!);
  return common === Form.object && shareNoKey(a, b);
}

function shareNoKey(a: Slot, b: Slot): boolean {
  // A huge union is known by its first members.
  const [ours, others] = [shapesIn(a, MAX_RIVALS), shapesIn(b, MAX_RIVALS)];
  if (![...ours, ...others].every(shapeHasFields)) return false;
  return !ours.some(({ fields }) =>
    [...fields.keys()].some((key) => others.some((other) => other.fields.has(key))),
  );
}

/** The values that a shape has had under a key, if they are few. */
const valuesAt = ({ fields }: Shape, key: string) =>
  JSON.stringify([...(fields.get(key)?.slot.values ?? [])].sort());

/** How many keys two shapes share, or none if too many of those hold different things. */
function sharedKeys(a: Shape, b: Shape): number {
  let shared = 0;
  let conflicts = 0;
  for (const [key, { slot }] of a.fields) {
    const other = b.fields.get(key);
    if (!other) continue;
    shared++;
    if (holdDifferentThings(slot, other.slot)) conflicts++;
  }
  return conflicts > shared / 10 ? 0 : shared;
}

function isWithin(place: ShapeUse | undefined, shape: Shape): boolean {
  for (let at = place; at; at = at.owner) if (mergedShapeOf(at.shape) === shape) return true;
  return false;
}

/** Has `b` half of the keys that `a` always has? Those that come and go say little about a shape. */
function agrees(a: Shape, b: Shape): boolean {
  const steady = steadyKeys(a);
  return steady.filter((key) => b.fields.has(key)).length >= steady.length / 2;
}

const agreeBothWays = (a: Shape, b: Shape) => agrees(a, b) && agrees(b, a);

/** Does an inner object go on as the outer one does, or stand where more of its kind would? */
function recurs(outer: ShapeUse, inner: ShapeUse, shared: number): boolean {
  const [a, b] = [mergedShapeOf(outer.shape), mergedShapeOf(inner.shape)];
  if (!isWithin(inner.owner, a)) return false;
  const key = inner.key!;
  const repeats = nameOf(outer) === nameOf(inner) || (a.fields.has(key) && b.fields.has(key));
  const isLeaf = SELF_KEYS.test(key) && mergedShapeOf(inner.owner!.shape) === a;
  return (repeats && agreeBothWays(a, b)) || (isLeaf && shared === b.fields.size);
}

function areAlike(earlier: ShapeUse, later: ShapeUse): boolean {
  const [a, b] = [mergedShapeOf(earlier.shape), mergedShapeOf(later.shape)];
  const tag = a.tag ?? b.tag;
  if (tag !== undefined && valuesAt(a, tag) !== valuesAt(b, tag)) return false;
  const shared = sharedKeys(b, a);
  if (shared === 0) return false;
  if (tag !== undefined && shared > 1 && agreeBothWays(a, b)) return true;
  const overlap = shared / (a.fields.size + b.fields.size - shared);
  if (overlap === 1 || (shared >= 4 && overlap >= 0.8)) return true;
  const sharesMost = shared >= 2 && shared >= 0.7 * Math.min(a.fields.size, b.fields.size);
  return (sharesMost && nameOf(earlier) === nameOf(later)) || recurs(earlier, later, shared);
}

/** Makes one shape of those that repeat, side by side or within each other. False if none do. */
export function mergeAlike(root: Slot): boolean {
  let merged = false;
  const earlierByKey = new Map<string, ShapeUse[]>();

  for (const place of [...shapeUsesIn(root)]) {
    const shape = mergedShapeOf(place.shape);
    const keys = [...shape.fields.keys()];
    const candidates = new Set(
      keys.flatMap((key) => earlierByKey.get(key)?.slice(-MAX_RIVALS) ?? []),
    );
    const match = [...candidates].find(
      (other) => mergedShapeOf(other.shape) !== shape && areAlike(other, place),
    );
    if (match) {
      joinAlike(mergedShapeOf(match.shape), shape);
      regroupWithin(mergedShapeOf(shape));
      merged = true;
    } else for (const key of keys) cached(earlierByKey, key, () => []).push(place);
  }
  return merged;
}
