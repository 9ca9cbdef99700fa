import { type Converter, narrow } from '../../engine/converter.js';
import { Form } from '../../engine/form.js';
import { isKnownKey } from '../../engine/program.js';
import { getAt, inCase, type KeyPath, putAt } from '../../support/key-paths.js';
import { type Dict, get, isPlain, put } from '../../support/objects.js';
import { keyTestsOf, passes } from '../../types/union-keys.js';
import {
  caseRuleAt,
  layersOf,
  opened,
  type Position,
  positionOf,
  sameKeyIn,
} from '../layout/positions.js';

/** The JSON that a patch makes of other JSON, for a value that is to be inflated anew. */
export function mergeJSON(position: Position, json: unknown, patch: unknown): unknown {
  if (!isPlain(patch)) return patch;
  const base = isPlain(json) ? json : {};
  const union = position.routes
    ? undefined
    : layersOf(position.type, patch, position.mode).find(({ choice }) => choice);
  if (!union?.parts || !holdsNull(patch)) return mergeKeys(position, base, patch);

  // Whether null is a value depends on the member, so the patch is read as the one that takes most of it.
  const readings = union.parts.map((type) => {
    const merged = mergeKeys({ ...position, type }, base, patch);
    return { merged, score: keysTakenBy(type, merged, position) };
  });
  return readings.reduce((best, each) => (each.score > best.score ? each : best)).merged;
}

const holdsNull = (patch: unknown): boolean =>
  patch === null || (isPlain(patch) && Object.values(patch).some(holdsNull));

function mergeKeys(position: Position, base: Dict, patch: Dict): Dict {
  const merged = { ...base };
  const anyCase = caseRuleAt(position, base);
  const holder = opened(position, outlineOf(base, patch, anyCase));
  for (const [key, item] of Object.entries(patch)) {
    if (item === undefined) continue;
    const inner = positionOf(key, holder);
    // The patch's spelling takes the place of the old one, so that an issue has the patch's path.
    const oldKey = sameKeyIn(base, key, inner, anyCase);
    if (oldKey !== key && get(patch, oldKey) === undefined) delete merged[oldKey];
    if (item === null && !inner.keepsNull) delete merged[key];
    else put(merged, key, mergeJSON(inner, get(base, oldKey), item));
  }
  return merged;
}

/** Enough of the merged object to choose its type by: its tags, and which keys it has. */
function outlineOf(base: Dict, patch: Dict, anyCase: KeyPath['anyCase']): Dict {
  const outline = { ...base };
  for (const [key, item] of Object.entries(patch)) {
    const keys = inCase([key], anyCase);
    const old = getAt(base, keys);
    if (item !== undefined)
      putAt(
        outline,
        keys,
        isPlain(old) && isPlain(item) ? { ...old, ...item } : (item ?? undefined),
      );
  }
  return outline;
}

/** How many of an object's keys a union's member takes, or -1 if it cannot take the object. */
function keysTakenBy(member: Converter, json: Dict, { mode }: Position): number {
  const { members, element } = narrow(member, json, mode);
  if (!(member.forms(mode) & Form.object)) return -1;
  if (!keyTestsOf(member, [], mode).every((test) => passes(test, json))) return -1;
  return Object.keys(json).filter((key) => (members ? isKnownKey(members, key) : !!element)).length;
}
