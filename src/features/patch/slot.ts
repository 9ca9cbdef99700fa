import { trialScope } from '../../engine/converter.js';
import { respelled } from '../../engine/memory.js';
import { FAIL, type Run } from '../../engine/run.js';
import type { Dict } from '../../support/objects.js';
import type { Place } from '../layout/places.js';

/** A place that a patch has come to, with the value that lies there. */
export interface Slot {
  readonly run: Run;
  readonly depth: number;
  readonly place: Place;
  /** Set where the value is a field of this instance. */
  readonly owner?: Dict;
  /** It lies in an array of fields, which the patch gives whole. */
  readonly isInArray?: boolean;
  /** Reads the value only when asked, since that inflates a lazy one. */
  value(): unknown;
}

/** The value's JSON as embody would spell it, or `FAIL`. It reports nothing. */
export const currentJSON = (slot: Slot): unknown =>
  respelled(slot.run, () => deflateIn(slot, slot.value()));

/** The JSON that a value would have in the slot, or `FAIL`. It reports nothing. */
export function deflateIn({ place, owner, run, depth }: Slot, value: unknown): unknown {
  if (value === undefined || value === FAIL) return value;
  const deflate = place.field?.step('deflater') ?? place.type.deflater(place.scope);
  return run.quietly(() => deflate(value, run, depth, owner));
}

/** The value that `json` would give in the place, or `FAIL`. It reports nothing, and keeps nothing. */
export function tryInflating({ type, scope }: Place, json: unknown, run: Run, depth: number) {
  const inflate = type.inflater(trialScope(scope));
  const outcome = () => {
    const mark = run.issues.length;
    const value = inflate(json, run, depth);
    return run.issues.length > mark ? FAIL : value;
  };
  return run.quietly(outcome);
}
