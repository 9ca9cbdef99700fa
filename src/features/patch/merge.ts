import { FAIL, type Run } from '../../engine/run.js';
import { bindClass } from '../../metadata/bind.js';
import { planOf } from '../../metadata/make-plan.js';
import {
  acceptsNull,
  entriesOfHeld,
  type Held,
  type Place,
  placeOf,
  placeUnder,
} from '../../metadata/places.js';
import { getAt, putAt, spelledIn } from '../../support/key-paths.js';
import { classOf, type Dict, get, isPlain } from '../../support/objects.js';
import { markFinished } from '../../types/finished-places.js';
import { changesIn } from '../updates/changes.js';
import { decide, type Decision, type Merge } from './decide.js';
import { changeIn } from './field-change.js';
import { mergeKeysAs } from './merge-json.js';
import { currentJSON, type Slot } from './slot.js';

/** What merging needs of the patch that it is part of. */
export interface Merging {
  patchInstance(held: Held, patch: Dict, depth: number, tags: unknown): unknown;
  /** Does `work`. If `copies`, each instance that it would change gives way to a changed copy. */
  copyingIf<T>(copies: boolean, work: () => T): T;
}

/** Acts on a decision. Gives the raw value that the slot is to have, undefined for none, or `FAIL`. */
export function act(merging: Merging, slot: Slot, decision: Decision): unknown {
  const { run, depth, place } = slot;
  if (decision.action === 'refuse') return run.fail(depth, 'readonly', decision.reason, {});
  if (decision.action === 'replace') return decision.raw;
  if (decision.action !== 'merge') return undefined;
  const { held } = decision;
  const merge = () => mergerFor(decision)(merging, slotAt(held, held.value, run, depth), decision);
  const wrapper = held.codec?.type.transparent;
  const raw = merging.copyingIf(!!wrapper && !!planOf(wrapper).options.immutable, merge);
  if (!held.codec || raw === FAIL) return raw;
  // Only the codec can make its value, and in a union another member might take what is on its wire.
  const value = held.codec.type.inflater({ ...place.scope, own: false })(raw, run, depth);
  markFinished(run, depth);
  return value;
}

const slotAt = (place: Place, value: unknown, run: Run, depth: number): Slot => ({
  place,
  value: () => value,
  run,
  depth,
});

const patchSlot = (merging: Merging, slot: Slot, patch: unknown) =>
  act(merging, slot, decide(slot, patch));

function mergerFor({ held: { keys, scope }, patch }: Merge): typeof mergeIntoEntries {
  if (!isPlain(patch)) return mergeUpdate;
  if (!keys) return mergeIntoEntries;
  if (keys.contentName) return mergeIntoContent;
  return scope.partial ? mergeIntoPartial : mergeIntoInstance;
}

function mergeIntoInstance(merging: Merging, { depth }: Slot, { held, patch, tags }: Merge) {
  return merging.patchInstance(held, patch, depth, tags);
}

/** An instance that is given as a patch brings the fields that it was sent, by their property names. */
function mergeUpdate(merging: Merging, slot: Slot, decision: Merge) {
  const { held, patch } = decision;
  const scope = { mode: held.scope.mode.during({ byKey: true }) };
  const boundClass = bindClass(classOf(held.value as Dict), scope.mode);
  const changes = changesIn(patch, boundClass, slot.run, slot.depth);
  return mergeIntoInstance(merging, slot, {
    ...decision,
    held: { ...held, scope },
    patch: changes,
  });
}

/** Gives the object around the content, to be inflated again with the patched content in it. */
function mergeIntoContent(merging: Merging, slot: Slot, { held, patch, tags }: Merge) {
  const keys = spelledIn(patch, held.keys!.contentName!);
  const current = tags ?? currentJSON({ ...slot, place: held.union! });
  const json = mergeKeysAs(slot, isPlain(current) ? current : {}, { ...patch, [keys[0]!]: null });
  const content = slotAt(
    placeUnder(held, keys[0]!),
    held.value,
    slot.run,
    slot.run.enter(slot.depth, keys),
  );
  const raw = patchSlot(merging, content, getAt(patch, keys) ?? {});
  return raw === FAIL ? FAIL : { ...json, [keys[0]!]: raw };
}

/** Gives a record's or a Map's entries, of which those that the patch names have yet to be inflated. */
function mergeIntoEntries(merging: Merging, { run, depth }: Slot, { held, patch }: Merge): unknown {
  const entries = entriesOfHeld(held, run.settings, patch);
  markFinished(run, depth, Object.keys(patch));
  for (const [key, item] of Object.entries(patch)) {
    if (item === undefined) continue;
    const slot = slotAt(placeUnder(held, key), get(entries, key), run, run.enter(depth, [key]));
    const raw = patchSlot(merging, slot, item);
    putAt(entries, [key], raw === FAIL ? undefined : raw);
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
    const old = get(result, field.key);
    const slot = { ...slotAt(placeOf(field), old, run, run.enter(depth, change.keys)), ...change };
    // Any field of a partial object may be absent.
    const isRemoved = change.raw === null && !acceptsNull(slot.place);
    const patched = () => patchSlot(merging, slot, change.raw);
    const raw = isRemoved ? undefined : run.keepingSecret(field.secret, patched);
    if (raw === undefined) delete result[field.key];
    putAt(toInflate, change.keys, raw === old || raw === FAIL ? undefined : raw);
  }
  const values = held.type.inflater(held.scope)(toInflate, run, depth);
  markFinished(run, depth);
  return values === FAIL ? result : { ...result, ...(values as Dict) };
}
