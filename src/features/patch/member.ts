import { readerOf } from '../../engine/converter.js';
import { formOf } from '../../engine/form.js';
import { memory } from '../../engine/memory.js';
import { FAIL, type Run } from '../../engine/run.js';
import {
  askReader,
  type Held,
  heldAt,
  isSameReader,
  type Place,
  placeOf,
  possibleReaders,
  withKeys,
} from '../../metadata/places.js';
import type { ConstraintDetails } from '../../support/details.js';
import { getAt, type KeyPath, spelledIn } from '../../support/key-paths.js';
import { classOf, type Dict, isObject, isPlain } from '../../support/objects.js';
import { findFieldChange, isTouched } from './field-change.js';
import { mergeIntoJSON, mergeKeysAs, objectReaders } from './merge-json.js';
import { currentJSON, type Slot, tryInflating } from './slot.js';

// A value keeps its class if that class accepts the patch. Otherwise its union chooses the new member.

/** `json` is the value's JSON with the patch merged in. It is set only if the choice needed it. */
type MemberChoice = { json?: Dict; isSameMember: true } | { json: Dict; isSameMember: false };

/** Decides whether the patched value is still the same member of its union. */
export function chooseMember(slot: Slot, held: Held, patch: Dict): MemberChoice {
  const { place, run, depth } = slot;
  const others = objectReaders(place).filter((reader) => !isSameReader(reader, held));
  // Only keys that some member owns can tell the members apart.
  const telling = Object.keys(patch).filter(
    (key) => patch[key] != null && [held, ...others].some((reader) => ownsKey(reader, key)),
  );
  const ownsAll = (reader: Place) => telling.every((key) => ownsKey(reader, key));
  const suits = (reader: Place) => ownsAll(reader) && acceptsValues(reader, patch, slot);
  const isSuited = !others.some(ownsAll) || (!!held.keys && suits(held));
  const mayRetag = !!held.union && !!findTouchedTag(held, patch);
  if (isSuited && !mayRetag) return { isSameMember: true };

  const json = mergeIntoJSON(slot, currentJSON(slot), patch) as Dict;
  if (mayRetag && !selectsSameMember(held, json)) return { json, isSameMember: false };
  if (isSuited) return { json, isSameMember: true };
  const reader = withKeys(askReader(place, json, run, depth));
  if (!isSameReader(reader, held) && (reader.keys ?? reader.type.container) && ownsAll(reader))
    return { json, isSameMember: false };

  // The patch may be meant for another member, which the old member's leftover keys keep from being chosen.
  // If it only has that member's keys, a bad value in it is that member's to report.
  const meant = held.keys && (others.find(suits) ?? (!ownsAll(held) && others.find(ownsAll)));
  if (!meant) return { json, isSameMember: true };
  const merged = mergeKeysAs({ place: meant, run, depth }, currentJSON(slot) as Dict, patch);
  const narrowed = Object.fromEntries(Object.entries(merged).filter(([k]) => ownsKey(meant, k)));
  const isSameMember = isSameReader(askReader(place, narrowed, run, depth), held);
  return { json: isSameMember ? json : narrowed, isSameMember };
}

const ownsKey = ({ keys }: Place, key: string): boolean => !keys || !!keys.ownerOf(key);

/** True unless the patch removes a required field of the class, or gives a field an invalid value. */
function acceptsValues({ keys, scope }: Place, patch: Dict, slot: Slot): boolean {
  return (keys?.fields() ?? []).every((field) => {
    const raw = field.reads ? findFieldChange(patch, field)?.raw : undefined;
    if (raw === undefined || field.type.is(raw)) return true;
    if (raw === null) return !field.required || !!scope.partial;
    const [flattened, other] = field.names[0]!.spread ? possibleReaders(placeOf(field)) : [];
    if (flattened && !other) return !field.required || acceptsValues(flattened, raw as Dict, slot);
    // Check only an object's form. Its contents are validated when the nested value is patched.
    if (isObject(raw)) return !!(field.type.forms(scope.mode) & formOf(raw)) || field.isPrepared;
    return (
      field.isPrepared ||
      tryInflating({ ...slot, place: placeOf(field), owner: undefined }, raw) !== FAIL
    );
  });
}

/** Returns the path of the first tag that the patch touches, or else of content that it sets to a non-object. */
function findTouchedTag({ keys }: Held, patch: Dict): KeyPath | undefined {
  const content = keys!.namesOf('content').filter((name) => !isPlain(getAt(patch, name)));
  return [...keys!.namesOf('tag'), ...content].find((name) => isTouched(patch, name));
}

/** True if the tags in `json` select the current member, and its content, if any, is still an object. */
function selectsSameMember(held: Held, json: Dict): boolean {
  const { type, scope } = held.union!;
  // `coerced` keeps the class's own coercions out of the choice.
  const reader = readerOf({ type, scope: { ...scope, coerced: true } }, json);
  const content = held.keys!.contentName;
  return isSameReader(reader, held) && (!content || isPlain(getAt(json, content)));
}

/**
 * Treats an instance outside any tagged union as a member of the union that it was read by, if any. Reports a tag
 * of another class, since the instance cannot be replaced. Returns `json` too if the patch has valid tags.
 */
export function applyRememberedUnion(given: Held, patch: Dict, run: Run, depth: number) {
  const { value, scope } = given;
  const union = !given.union && memory.get(value as Dict)?.notes?.union;
  if (!union) return { held: given };
  const place = { type: union.type, scope: { mode: scope.mode, coerce: union.scope.coerce } };
  const held = heldAt(place, value, run, depth);
  const tag = findTouchedTag(held, patch);
  if (!tag) return { held };
  const slot = { run, depth, place, value: () => value };
  const json = mergeIntoJSON(slot, currentJSON(slot), patch) as Dict;
  if (selectsSameMember(held, json)) return { held, json };
  const message = `this tag is not ${classOf(value as Dict).name}'s, and an instance cannot change its class`;
  run.fail(run.enter(depth, spelledIn(patch, tag)), 'constraint', message, NOT_IN_PATCH);
  return { held };
}

export const NOT_IN_PATCH: ConstraintDetails = { reason: 'not_in_patch' };
