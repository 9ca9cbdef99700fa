import { locate } from '../../engine/program.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { sampleOf } from '../../metadata/construct.js';
import type { Feature } from '../../metadata/feature.js';
import { lineage } from '../../metadata/store.js';
import { getAt } from '../../support/key-paths.js';
import type { Class } from '../../support/objects.js';
import { noteUnsent } from './changes.js';

declare module '../../engine/converter.js' {
  interface ModeOptions {
    /** The value lies within a partial class, so it may later be applied as a patch. */
    inUpdate?: boolean;
  }
}

/** The classes that `PartialType` has made, and those derived from them. */
export const updateClasses = new WeakSet<Class>();

export const isUpdateClass = (target: Class): boolean =>
  lineage(target).some((each) => updateClasses.has(each));

/** The fields that may get a value which an update did not send. */
function fieldsToNote({ fields, mode, plan }: BoundClass): BoundField[] {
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
 * A class within a partial class is whole, and so has defaults for keys that were not sent. This
 * notes them, so that a patch from it does not write them over stored values.
 */
export const updatesFeature: Feature = {
  name: 'updates',

  field({ plan, scope, type }) {
    if (!type.primitive && isUpdateClass(plan.target)) {
      scope.mode = scope.mode.during({ inUpdate: true });
    }
  },

  inflation({ completions }, boundClass, { receiver }) {
    const mayBeFilled = receiver === 'partial' ? [] : fieldsToNote(boundClass);
    if (mayBeFilled.length === 0) return;
    completions.push((self, input, run, depth) => {
      for (const field of mayBeFilled) {
        if (getAt(input, locate(field, input)) === undefined) noteUnsent(field, self, run, depth);
      }
      return true;
    });
  },
};
