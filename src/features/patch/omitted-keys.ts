import { trialScope } from '../../engine/converter.js';
import { getAt, putAt } from '../../support/key-paths.js';
import type { Dict } from '../../support/objects.js';
import { same } from '../../support/same.js';
import { currentJSON, type Slot } from './slot.js';

/**
 * Returns a new member's JSON without the values that it refuses, and that `omitDefaults` or `omitNull`
 * leaves out of the old member's. Whoever wrote the patch never saw those keys, and so could not remove them.
 */
export function withoutUnseenKeys(slot: Slot, json: Dict, patch: Dict): Dict {
  const { place, run, depth } = slot;
  const scope = { ...place.scope, mode: place.scope.mode.during({ keepsDefaults: false }) };
  const seen = currentJSON({ ...slot, place: { type: place.type, scope } });
  if (same(seen, currentJSON(slot))) return json;
  const inflate = place.type.inflater(trialScope(place.scope));
  const result = { ...json };
  for (const { path } of run.trial(() => inflate(json, run, depth, slot.owner)).issues) {
    const ways = path.slice(depth).map((_, index) => path.slice(depth, depth + index + 1));
    const unseen = ways.find((keys) => [seen, patch].every((at) => getAt(at, keys) === undefined));
    if (unseen) putAt(result, unseen, undefined);
  }
  return result;
}
