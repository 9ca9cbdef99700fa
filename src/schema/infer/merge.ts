import { cached } from '../../support/cache.js';
import { pascalCase, singular } from '../names.js';
import type { Shape, Slot } from './observe.js';
import { type Place, placesIn } from './places.js';
import { current, formsIn, unifyShapes } from './unify.js';

/** Keys under which an object commonly holds more of its kind. */
const SELF_KEYS = /^(child|children|parent|next|prev|previous|left|right|replies|nodes|sub\w+s)$/i;

/** Keeps the work linear where thousands of shapes all have an `id`. */
const MAX_RIVALS = 50;

const nameOf = ({ key }: Place) => singular(pascalCase(key ?? ''));

/** How many keys two shapes share, or none if too many of those hold different things. */
function sharedKeys(a: Shape, b: Shape): number {
  let shared = 0;
  let conflicts = 0;
  for (const [key, { slot }] of a.fields) {
    const other = b.fields.get(key);
    if (!other) continue;
    shared++;
    const [mine, theirs] = [formsIn(slot), formsIn(other.slot)];
    if (mine.length > 0 && theirs.length > 0 && !mine.some((f) => theirs.includes(f))) conflicts++;
  }
  return conflicts > shared / 10 ? 0 : shared;
}

function isWithin(place: Place | undefined, shape: Shape): boolean {
  for (let at = place; at; at = at.owner) if (current(at.shape) === shape) return true;
  return false;
}

/** Has `b` half of the keys that `a` always has? Those that come and go say little about a shape. */
function agrees(a: Shape, b: Shape): boolean {
  const steady = [...a.fields].filter(([, { count }]) => count === a.count);
  return steady.filter(([key]) => b.fields.has(key)).length >= steady.length / 2;
}

function areAlike(earlier: Place, later: Place): boolean {
  const [a, b] = [current(earlier.shape), current(later.shape)];
  const shared = sharedKeys(b, a);
  if (shared === 0) return false;
  const overlap = shared / (a.fields.size + b.fields.size - shared);
  if (overlap === 1 || (shared >= 4 && overlap >= 0.8)) return true;
  const sameName = nameOf(earlier) === nameOf(later);
  if (sameName && shared >= 2 && shared >= 0.7 * Math.min(a.fields.size, b.fields.size))
    return true;
  if (!isWithin(later.owner, a)) return false;
  // It is recursion if the inner object goes on the same way, or stands where more of a kind would.
  const repeats = sameName || (a.fields.has(later.key!) && b.fields.has(later.key!));
  const isLeaf = SELF_KEYS.test(later.key!) && current(later.owner!.shape) === a;
  return (repeats && agrees(a, b) && agrees(b, a)) || (isLeaf && shared === b.fields.size);
}

/** Makes one shape of those that repeat, side by side or within each other. */
export function mergeAlike(root: Slot): void {
  for (let merged = true; merged;) {
    merged = false;
    const earlierByKey = new Map<string, Place[]>();
    for (const place of [...placesIn(root)]) {
      const shape = current(place.shape);
      const keys = [...shape.fields.keys()];
      const candidates = new Set(
        keys.flatMap((key) => earlierByKey.get(key)?.slice(-MAX_RIVALS) ?? []),
      );
      const match = [...candidates].find(
        (other) => current(other.shape) !== shape && areAlike(other, place),
      );
      if (match) unifyShapes(match.shape, shape);
      else for (const key of keys) cached(earlierByKey, key, () => []).push(place);
      merged ||= !!match;
    }
  }
}
