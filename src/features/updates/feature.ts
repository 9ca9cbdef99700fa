import { locate } from '../../engine/program.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { sampleOf } from '../../metadata/construct.js';
import type { Feature } from '../../metadata/feature.js';
import { lineage } from '../../metadata/store.js';
import { getAt } from '../../support/key-paths.js';
import type { Class, Dict } from '../../support/objects.js';
import { isUnsent, noteUnsent } from './changes.js';

/** The classes that `PartialType` has made, and those derived from them. */
export const updateClasses = new WeakSet<Class>();

export const isUpdateClass = (target: Class): boolean =>
  lineage(target).some((each) => updateClasses.has(each));

/** Returns the fields that a default or initializer may fill in when an update does not send them. */
function findFillableFields({ fields, mode, plan }: BoundClass): BoundField[] {
  const mayBeAbsent = () => fields.filter((field) => field.reads && !field.required);
  if (mode.options.inUpdate) return mayBeAbsent();
  if (!isUpdateClass(plan.target)) return [];
  // NestJS's PartialType copies initializers, and a subclass may add some.
  const sample = sampleOf(plan);
  return mayBeAbsent().filter(
    (field) => field.defaultFor ?? field.access.given(sample) !== undefined,
  );
}

/**
 * Records which fields of an update were filled in and not sent, so that patching from it does not overwrite stored
 * values with defaults. A class nested in a partial class is whole, and so gets defaults.
 */
export const updatesFeature: Feature = {
  name: 'updates',

  field({ key, plan, mode, scope, type, layers }) {
    const isUpdate = isUpdateClass(plan.target);
    if (isUpdate && !type.primitive) scope.mode = scope.mode.during({ inUpdate: true });
    const { isRequest, byKey, inUpdate } = mode.options;
    if (!isRequest || byKey || !(isUpdate || inUpdate)) return;
    layers.deflater.push(
      (next) => (value, run, depth, self) =>
        self && isUnsent(key, self as Dict, run, depth) ? undefined : next(value, run, depth, self),
    );
  },

  inflation({ completions }, boundClass, { receiver }) {
    const mayBeFilled = receiver === 'partial' ? [] : findFillableFields(boundClass);
    if (mayBeFilled.length === 0) return;
    completions.push((self, input, run, depth) => {
      const isAbsent = (field: BoundField) => getAt(input, locate(field, input)) === undefined;
      noteUnsent(mayBeFilled.filter(isAbsent), self, run, depth);
      return true;
    });
  },
};
