import { type Converter, narrow } from '../../engine/converter.js';
import { Form } from '../../engine/form.js';
import { isKnownKey } from '../../engine/program.js';
import { type Dict, get, isPlain, put } from '../../support/objects.js';
import { keyTestsOf, passes } from '../../types/union-keys.js';
import { layersOf, opened, type Position, positionOf } from '../layout/positions.js';

/** The JSON that a patch makes of other JSON, for a value that is to be inflated anew. */
export function mergeJSON(position: Position, json: unknown, patch: unknown): unknown {
  if (!isPlain(patch)) return patch;
  const base = isPlain(json) ? json : {};
  const union = position.routes
    ? undefined
    : layersOf(position.type, patch, position.mode).find(({ choice }) => choice);
  if (!union || !holdsNull(patch)) return mergeKeys(position, base, patch);

  // Whether null is a value depends on the member, so the patch is read as the one that takes most of it.
  const readings = union.parts!.map((type) => {
    const merged = mergeKeys({ ...position, type }, base, patch);
    return { merged, score: keysTakenBy(type, merged, position) };
  });
  return readings.reduce((best, each) => (each.score > best.score ? each : best)).merged;
}

const holdsNull = (patch: unknown): boolean =>
  patch === null || (isPlain(patch) && Object.values(patch).some(holdsNull));

function mergeKeys(position: Position, base: Dict, patch: Dict): Dict {
  const merged = { ...base };
  const holder = opened(position, { ...base, ...patch });
  for (const [key, item] of Object.entries(patch)) {
    const inner = positionOf(key, holder);
    if (item === null && !inner.keepsNull) delete merged[key];
    else if (item !== undefined) put(merged, key, mergeJSON(inner, get(base, key), item));
  }
  return merged;
}

/** How many of an object's keys a union's member takes, or -1 if it cannot take the object. */
function keysTakenBy(member: Converter, json: Dict, { mode }: Position): number {
  const { members, element } = narrow(member, json, mode);
  if (!(member.forms(mode) & Form.object)) return -1;
  if (!keyTestsOf(member, [], mode).every((test) => passes(test, json))) return -1;
  return Object.keys(json).filter((key) => (members ? isKnownKey(members, key) : !!element)).length;
}
