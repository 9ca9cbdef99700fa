import { trialScope } from '../../engine/converter.js';
import { atStage } from '../../engine/memory.js';
import { FAIL, type Run } from '../../engine/run.js';
import type { Place } from '../../metadata/places.js';
import type { Dict } from '../../support/objects.js';

/** A place that a call has come to. */
export interface Where {
  readonly run: Run;
  readonly depth: number;
  readonly place: Place;
  /** Set where the place is a field of this instance. */
  readonly owner?: Dict;
}

/** A place that a patch has come to, with the value that lies there. */
export interface Slot extends Where {
  /** It lies in an array of fields, which the patch gives whole. */
  readonly isInArray?: boolean;
  /** It is a readonly field, or one of a frozen instance. */
  readonly isLocked?: boolean;
  /** Reads the value only when asked, since that inflates a lazy one. */
  value(): unknown;
}

/** The value's JSON as embody would spell it, or `FAIL`. It reports nothing. */
export const currentJSON = (slot: Slot): unknown =>
  atStage('respelled', slot.run, () => deflateIn(slot, slot.value()));

/** The JSON that a value would have in the slot, or `FAIL`. It reports nothing. */
export function deflateIn({ place, owner, run, depth }: Where, value: unknown): unknown {
  if (value === undefined || value === FAIL) return value;
  const deflate = place.field?.step('deflater') ?? place.type.deflater(place.scope);
  return run.quietly(() => deflate(value, run, depth, owner));
}

/** The value that `raw` would give in a place, or `FAIL`. It reports nothing, and keeps nothing. */
export function tryInflating({ place, owner, run, depth }: Where, raw: unknown): unknown {
  const inflate = place.field?.step('inflater') ?? place.type.inflater(trialScope(place.scope));
  return run.tryQuietly(() => inflate(raw, run, depth, owner));
}

/** The value that an absent key would give the slot's field, or `FAIL`. */
export function fallbackIn({ place: { field }, owner, run, depth }: Where): unknown {
  return run.tryQuietly(() => {
    const raw = owner && field?.fallbackValue(owner);
    return raw === undefined ? raw : field!.plain().inflaterFor('program')(raw, run, depth, owner);
  });
}
