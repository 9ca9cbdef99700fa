import { FAIL } from '../../engine/run.js';
import { bindClass } from '../../metadata/bind.js';
import { getAt, type KeyPath, putAt, spelledIn } from '../../support/key-paths.js';
import { classOf, type Dict, get, isArray, isObject, isPlain, put } from '../../support/objects.js';
import { markFinished } from '../../types/finished-places.js';
import { acceptsNull, type Held, placeOf, placeUnder } from '../layout/places.js';
import { changesIn } from '../updates/changes.js';
import { decide, type Decision } from './decide.js';
import { entriesAsObject } from './entries.js';
import { changeIn } from './field-change.js';
import { mergeKeysAs } from './merge-json.js';
import { currentJSON, type Slot } from './slot.js';

/** What merging needs of the patch that it is part of. */
export interface Merging {
  /** The values that a list or a scalar has replaced. Those are new values, and keep nothing of the old. */
  readonly replacedWhole: Set<unknown>;
  patchInstance(held: Held, patch: Dict, depth: number, tags: unknown): void;
}

type Merge = Extract<Decision, { action: 'merge' }>;

/** The raw value that a slot is to have after its part of a patch, or undefined if that removes it. */
function patchedValue(merging: Merging, slot: Slot, patch: unknown): unknown {
  const decision = decide(slot, patch);
  if (decision.action === 'merge') return merge(merging, slot, decision);
  if (decision.action !== 'replace') return undefined;
  if (isSentWhole(slot, patch)) merging.replacedWhole.add(slot.value());
  return decision.raw;
}

export const isSentWhole = ({ isInArray }: Slot, patch: unknown): boolean =>
  !!isInArray || isArray(patch) || !isObject(patch);

/** Merges a patch into the value that a slot holds, and gives the raw value that the slot is to have. */
export function merge(merging: Merging, { run, depth, place }: Slot, decision: Merge): unknown {
  const { held } = decision;
  const inner: Slot = { run, depth, place: held, value: () => held.value };
  const raw = mergerFor(decision)(merging, inner, decision);
  if (!held.codec) return raw;
  // Only the codec can make its value, and in a union another member might take what is on its wire.
  const value = held.codec.type.inflater({ ...place.scope, own: false })(raw, run, depth);
  markFinished(run, depth);
  return value;
}

function mergerFor({ held: { keys, scope }, patch }: Merge): typeof mergeIntoEntries {
  if (!isPlain(patch)) return mergeUpdate;
  if (!keys) return mergeIntoEntries;
  if (keys.namesOf('content').length > 0) return mergeIntoContent;
  return scope.partial ? mergeIntoPartial : mergeIntoInstance;
}

function mergeIntoInstance(merging: Merging, { depth }: Slot, { held, patch, tags }: Merge) {
  merging.patchInstance(held, patch, depth, tags);
  return held.value;
}

/** An instance that is given as a patch brings the fields that it was sent, by their property names. */
function mergeUpdate(merging: Merging, { run, depth }: Slot, { held, patch, tags }: Merge) {
  const scope = { mode: held.scope.mode.during({ byKey: true }) };
  const changes = changesIn(patch, bindClass(classOf(held.value as Dict), scope.mode), run, depth);
  merging.patchInstance({ ...held, scope }, changes, depth, tags);
  return held.value;
}

/** Gives the object around the content, to be inflated again with the patched content in it. */
function mergeIntoContent(merging: Merging, slot: Slot, { held, patch, tags }: Merge) {
  const { run, depth } = slot;
  const [name] = held.keys!.namesOf('content') as [KeyPath];
  const withoutContent = (json: unknown) => {
    const copy = { ...(isPlain(json) && json) };
    putAt(copy, name, undefined);
    return copy;
  };
  const current = tags ?? currentJSON({ ...slot, place: held.union! });
  const json = mergeKeysAs(slot, withoutContent(current), withoutContent(patch));
  const keys = spelledIn(patch, name);
  const content = { ...slot, place: placeUnder(held, keys[0]!), depth: run.enter(depth, keys) };
  putAt(json, keys, patchedValue(merging, content, getAt(patch, keys) ?? {}));
  return json;
}

/** Gives a record's or a Map's entries, of which those that the patch names have yet to be inflated. */
function mergeIntoEntries(merging: Merging, { run, depth }: Slot, { held, patch }: Merge): unknown {
  const entries = entriesAsObject(held.value as Dict, held, patch, run);
  markFinished(run, depth, Object.keys(patch));
  for (const [key, item] of Object.entries(patch)) {
    if (item === undefined) continue;
    const old = get(entries, key);
    const slot = {
      run,
      depth: run.enter(depth, [key]),
      place: placeUnder(held, key),
      value: () => old,
    };
    const raw = patchedValue(merging, slot, item);
    if (raw === undefined || raw === FAIL) delete entries[key];
    else put(entries, key, raw);
  }
  return entries;
}

/** Gives a new partial object. The instances within the old one are patched in place. */
function mergeIntoPartial(merging: Merging, { run, depth }: Slot, { held, patch }: Merge) {
  const result = { ...(held.value as Dict) };
  const toInflate = { ...patch };
  for (const field of held.keys!.fields()) {
    const change = field.reads && changeIn(patch, field);
    if (!change) continue;
    const { keys, raw, isInArray } = change;
    const old = get(result, field.key);
    const slot = {
      run,
      depth: run.enter(depth, keys),
      place: placeOf(field),
      isInArray,
      value: () => old,
    };
    // Any field of a partial object may be absent.
    const isRemoved = raw === null && !acceptsNull(slot.place);
    const value = isRemoved
      ? undefined
      : run.keepingSecret(field.secret, () => patchedValue(merging, slot, raw));
    if (value === undefined) delete result[field.key];
    putAt(toInflate, keys, value === old || value === FAIL ? undefined : value);
  }
  const values = held.type.inflater(held.scope)(toInflate, run, depth);
  markFinished(run, depth);
  return values === FAIL ? result : { ...result, ...(values as Dict) };
}
