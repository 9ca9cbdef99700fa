import { trialScope } from '../../engine/converter.js';
import { deflateAtStage } from '../../engine/memory.js';
import { FAIL, type Run } from '../../engine/run.js';
import type { Place } from '../../metadata/places.js';
import type { Dict } from '../../support/objects.js';

/** A place in the document, with the run and the depth at which it was reached. */
export interface Where {
  readonly run: Run;
  readonly depth: number;
  readonly place: Place;
  /** The instance, if the place is one of its fields. */
  readonly owner?: Dict;
}

/** A place that a patch has reached, with access to its current value. */
export interface Slot extends Where {
  /** True for a field that is an element of an array, which the patch replaces whole. */
  readonly isInArray?: boolean;
  /** True for a readonly field, or a field of a frozen instance. */
  readonly isLocked?: boolean;
  /** Returns the current value. It is a function because reading inflates a lazy field. */
  value(): unknown;
}

/** Deflates the slot's value, ignoring the spellings that `lossless` remembers. Returns `FAIL` without reporting. */
export const currentJSON = (slot: Slot): unknown =>
  deflateAtStage('respelled', slot.run, () => tryDeflating(slot, slot.value()));

/** Deflates a value with the place's field or type. Returns `FAIL` on failure, and reports nothing. */
export function tryDeflating({ place, owner, run, depth }: Where, value: unknown): unknown {
  if (value === undefined || value === FAIL) return value;
  const deflate = place.field?.step('deflater') ?? place.type.deflater(place.scope);
  return run.quietly(() => deflate(value, run, depth, owner));
}

/** Inflates `raw` with the place's field or type. Returns `FAIL` on failure. It reports and stores nothing. */
export function tryInflating({ place, owner, run, depth }: Where, raw: unknown): unknown {
  const inflate = place.field?.step('inflater') ?? place.type.inflater(trialScope(place.scope));
  return run.tryQuietly(() => inflate(raw, run, depth, owner));
}

/** Returns the inflated value that the field would get if its key were absent, or `FAIL`. It reports nothing. */
export function tryFallback({ place: { field }, owner, run, depth }: Where): unknown {
  return run.tryQuietly(() => {
    const raw = owner && field?.fallbackValue(owner);
    return raw === undefined ? raw : field!.plain().inflaterFor('default')(raw, run, depth, owner);
  });
}
