import type { Converter } from '../../engine/converter.js';
import type { Feature } from '../../metadata/feature.js';

/** Is every value of `inner` a finished value of `outer`? It says no when it cannot tell. */
function covers(outer: Converter, inner: Converter): boolean {
  if (outer.anything) return true;
  if (outer === inner) return !outer.converts;
  if (inner.values && !outer.parts) return inner.values.every((value) => outer.is(value));
  if (inner.narrows && covers(outer, inner.narrows)) return true;
  if (outer.choice || outer.nonNull) return !!outer.parts?.some((part) => covers(part, inner));
  const sameContainer = outer.container === 'json' && inner.container === 'json';
  return sameContainer && outer.kind === inner.kind && covers(outer.parts![0]!, inner.parts![0]!);
}

/** A Date, say, is finished, but the text of one is not. */
const passesAsIs = (type: Converter): boolean => !!(type.inline ?? type.parts?.every(passesAsIs));

/** Why a coercion from `from` could never run, after those from `earlier`. */
function whyUnreachable(type: Converter, from: Converter, earlier: Converter[]) {
  if (passesAsIs(from) && covers(type, from)) {
    return 'could never run, since such a value is kept as it is. To change every value, write @Coerce((value) => …)';
  }
  if (earlier.some((other) => covers(other, from))) {
    return 'could never run, since an earlier one takes its values. Put it first, or remove it';
  }
  return undefined;
}

/** Refuses a coercion that could never run. A small bundle does without it. */
export const coercionChecks: Feature = { name: 'coercion checks', services: { whyUnreachable } };
