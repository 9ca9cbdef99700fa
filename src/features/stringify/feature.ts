import type { Feature } from '../../metadata/feature.js';
import { planOf } from '../../metadata/make-plan.js';
import { allRecords, type Declaration } from '../../metadata/store.js';
import { isWritten } from '../../metadata/visibility.js';
import { type Class, classOf, define, type Dict, put } from '../../support/objects.js';

/**
 * Keeps hidden fields out of `JSON.stringify`, which tRPC, loggers and many others call. A class that
 * hides a field, and has no `toJSON()` from `@Model` or of its own, gets one that does only that.
 */
export const stringifyFeature: Feature = {
  name: 'stringify',

  declared(owner, declaration) {
    if (isHiddenFromOutput(declaration)) addHidingToJSON(owner);
  },

  whenDefined(target, key) {
    const declared = allRecords(target).flatMap(({ fields }) => fields.get(key) ?? []);
    if (declared.some(isHiddenFromOutput)) addHidingToJSON(target);
    return undefined;
  },

  // Only now is it known what other libraries' decorators hide. A class with only theirs is left alone.
  bound({ target, plan }) {
    if (plan.fields.some(isHiddenFromOutput) && allRecords(target).length > 0)
      addHidingToJSON(target);
  },
};

const isHiddenFromOutput = (field: Declaration) => !!field.mapped && !isWritten(field);

/** Gives a class a `toJSON()` that omits its hidden fields, unless it has a `toJSON()` already. */
function addHidingToJSON({ prototype }: Class): void {
  if (!('toJSON' in prototype)) define(prototype as object, 'toJSON', toJSONWithoutHiddenFields);
}

/** True if the class has a `toJSON()` other than the one that only omits hidden fields. */
export const hasCustomToJSON = ({ prototype }: Class): boolean =>
  'toJSON' in prototype && (prototype as Dict).toJSON !== toJSONWithoutHiddenFields;

/**
 * Each instance's last copy. It is reused while unchanged, so `JSON.stringify` still detects a
 * cycle.
 */
const lastCopies = new WeakMap<object, Dict>();

/** Returns a shallow copy of the instance without its hidden fields. */
function toJSONWithoutHiddenFields(this: Dict): Dict {
  const { byKey } = planOf(classOf(this));
  const copy: Dict = {};
  for (const key of Object.keys(this)) {
    const field = byKey.get(key);
    if (!field || !isHiddenFromOutput(field)) put(copy, key, this[key]);
  }
  const last = lastCopies.get(this);
  if (last && hasSameEntries(last, copy)) return last;
  lastCopies.set(this, copy);
  return copy;
}

function hasSameEntries(a: Dict, b: Dict): boolean {
  const [ours, theirs] = [Object.keys(a), Object.keys(b)];
  const isSame = (key: string, index: number) => key === theirs[index] && Object.is(a[key], b[key]);
  return ours.length === theirs.length && ours.every(isSame);
}
