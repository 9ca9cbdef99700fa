import type { Converter } from '../../engine/converter.js';
import type { Feature } from '../../metadata/feature.js';

/** True if every value of `inner` is a finished value of `outer`. False when that is unknown. */
function coversType(outer: Converter, inner: Converter): boolean {
  if (outer.anything) return true;
  if (outer === inner) return !outer.converts;
  if (inner.values && !outer.parts) return inner.values.every((value) => outer.is(value));
  if (inner.narrows && coversType(outer, inner.narrows)) return true;
  if (outer.choice || outer.nonNull) return !!outer.parts?.some((part) => coversType(part, inner));
  const sameContainer = outer.container === 'json' && inner.container === 'json';
  return (
    sameContainer && outer.kind === inner.kind && coversType(outer.parts![0]!, inner.parts![0]!)
  );
}

/**
 * True if the type's JSON is already its finished value. That is false of a Date, whose JSON is
 * text.
 */
const isSameInJSON = (type: Converter): boolean =>
  !!(type.inline ?? type.parts?.every(isSameInJSON));

/** Returns why a coercion from `from` could never run after those from `earlier`, if that is so. */
function whyUnreachable(type: Converter, from: Converter, earlier: Converter[]) {
  if (isSameInJSON(from) && coversType(type, from)) {
    return 'could never run, since such a value is kept as it is. To change every value, write @Coerce((value) => …)';
  }
  if (earlier.some((other) => coversType(other, from))) {
    return 'could never run, since an earlier one takes its values. Put it first, or remove it';
  }
  return undefined;
}

/** Refuses a coercion that could never run. A small bundle does without it. */
export const coercionChecks: Feature = { name: 'coercion checks', services: { whyUnreachable } };
