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
    if (isHidden(declaration)) guardStringify(owner);
  },

  whenDefined(target, key) {
    const declared = allRecords(target).flatMap(({ fields }) => fields.get(key) ?? []);
    if (declared.some(isHidden)) guardStringify(target);
    return undefined;
  },

  // Only now is it known what other libraries' decorators hide. A class with only theirs is left alone.
  bound({ target, plan }) {
    if (plan.fields.some(isHidden) && allRecords(target).length > 0) guardStringify(target);
  },
};

const isHidden = (field: Declaration) => !!field.mapped && !isWritten(field);

function guardStringify({ prototype }: Class): void {
  if (!('toJSON' in prototype)) define(prototype as object, 'toJSON', withoutHiddenFields);
}

/** Has the class a `toJSON()` other than the one that only hides fields? */
export const writesItself = ({ prototype }: Class): boolean =>
  'toJSON' in prototype && (prototype as Dict).toJSON !== withoutHiddenFields;

/** An instance that has not changed gives the same object, so that a cycle is still seen as one. */
const lastCopies = new WeakMap<object, Dict>();

function withoutHiddenFields(this: Dict): Dict {
  const { byKey } = planOf(classOf(this));
  const copy: Dict = {};
  for (const key of Object.keys(this)) {
    const field = byKey.get(key);
    if (!field || !isHidden(field)) put(copy, key, this[key]);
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
