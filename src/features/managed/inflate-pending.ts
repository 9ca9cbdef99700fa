import { Pending } from '../../engine/pending.js';
import { FAIL, Run } from '../../engine/run.js';
import { BoundField } from '../../metadata/bound-field.js';
import type { Dict } from '../../support/objects.js';

/**
 * Inflates the raw value of a `Pending`. If that gives no value, falls back to the field's builder,
 * default or initializer. Returns `FAIL` after reporting an issue.
 */
export function inflateOrFallBack(
  field: BoundField,
  self: Dict,
  { raw, mode }: Pending,
  run: Run,
  depth = run.path.length,
): unknown {
  const origin = mode ? 'input' : 'program';
  let value = raw === undefined ? raw : field.inflaterFor(origin)(raw, run, depth, self);
  if (value !== undefined) return value;
  // A blank counts as an absent key and gets the fallback, but undefined unsets an optional field.
  const wantsValue = raw !== undefined || field.builds || !field.optional;
  if (wantsValue && !(mode && field.mustBeSent)) value = inflateFallback(field, self, run, depth);
  return value === undefined && field.required ? run.mismatch(depth, field.type, value) : value;
}

/** Inflates the value that the field's builder, default or initializer gives. */
function inflateFallback(field: BoundField, self: Dict, run: Run, depth: number): unknown {
  const raw = run.attempt(depth, 'coercion', () => field.fallbackValue(self));
  if (raw === FAIL || raw === undefined) return raw;
  return field.inflaterFor('default')(raw, run, depth, self);
}
