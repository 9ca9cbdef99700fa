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
import { getChanges } from '../updates/changes.js';
import { decide, type Decision, type Merge } from './decide.js';
import { findFieldChange } from './field-change.js';
import { mergeKeysAs } from './merge-json.js';
import { currentJSON, type Slot } from './slot.js';

/** The operations that merging calls back on the patch in progress. */
export interface Merging {
  patchInstance(held: Held, patch: Dict, depth: number, tags: unknown): unknown;
  /** Runs `work`. If `copies` is true, each instance that it patches is replaced by a changed copy. */
  copyingIf<T>(copies: boolean, work: () => T): T;
}

/** Carries out a decision. Returns the slot's new raw value, undefined to remove it, or `FAIL`. */
export function applyDecision(merging: Merging, slot: Slot, decision: Decision): unknown {
  const { run, depth, place } = slot;
  if (decision.action === 'refuse') return run.fail(depth, 'readonly', decision.reason, {});
  if (decision.action === 'replace') return decision.raw;
  if (decision.action !== 'merge') return undefined;
  const { held } = decision;
  const merge = () => getMerger(decision)(merging, slotAt(held, held.value, run, depth), decision);
  const wrapper = held.codec?.type.transparent;
  const raw = merging.copyingIf(!!wrapper && !!planOf(wrapper).options.immutable, merge);
  if (!held.codec || raw === FAIL) return raw;
  // Inflate with the codec here: only it can make its value, and another union member might accept its JSON.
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
  applyDecision(merging, slot, decide(slot, patch));

function getMerger({ held: { keys, scope }, patch }: Merge): typeof mergeIntoEntries {
  if (!isPlain(patch)) return mergeUpdate;
  if (!keys) return mergeIntoEntries;
  if (keys.contentName) return mergeIntoContent;
  return scope.partial ? mergeIntoPartial : mergeIntoInstance;
}

function mergeIntoInstance(merging: Merging, { depth }: Slot, { held, patch, tags }: Merge) {
  return merging.patchInstance(held, patch, depth, tags);
}

/** Merges an instance that is given as a patch: only the fields that it was sent, by their property names. */
function mergeUpdate(merging: Merging, slot: Slot, decision: Merge) {
  const { held, patch } = decision;
  const scope = { mode: held.scope.mode.during({ byKey: true }) };
  const boundClass = bindClass(classOf(held.value as Dict), scope.mode);
  const changes = getChanges(patch, boundClass, slot.run, slot.depth);
  return mergeIntoInstance(merging, slot, {
    ...decision,
    held: { ...held, scope },
    patch: changes,
  });
}

/** Patches an envelope's content. Returns the envelope's JSON with the result in it, to be inflated again. */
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

/** Returns a patched copy of a record's or a Map's entries. Those that the patch names are still to be inflated. */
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

/** Returns a patched copy of a partial object. The instances within it are patched in place. */
function mergeIntoPartial(merging: Merging, { run, depth }: Slot, { held, patch }: Merge) {
  const result = { ...(held.value as Dict) };
  const toInflate = { ...patch };
  for (const field of held.keys!.fields()) {
    const change = field.reads && findFieldChange(patch, field);
    if (!change) continue;
    const old = get(result, field.key);
    const slot = { ...slotAt(placeOf(field), old, run, run.enter(depth, change.keys)), ...change };
    // Any field of a partial object may be absent.
    const isRemoved = change.raw === null && !acceptsNull(slot.place);
    const patched = () => patchSlot(merging, slot, change.raw);
    const raw = isRemoved ? undefined : run.withSecrecy(field.secret, patched);
    if (raw === undefined) delete result[field.key];
    putAt(toInflate, change.keys, raw === old || raw === FAIL ? undefined : raw);
  }
  const values = held.type.inflater(held.scope)(toInflate, run, depth);
  markFinished(run, depth);
  return values === FAIL ? result : { ...result, ...(values as Dict) };
}
