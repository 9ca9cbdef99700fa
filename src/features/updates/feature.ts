import { locate } from '../../engine/program.js';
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

  inflation({ completions }, { fields, mode }, { receiver }) {
    if (!mode.options.inUpdate || receiver === 'partial') return;
    const mayBeFilled = fields.filter((field) => field.reads && !field.required);
    if (mayBeFilled.length === 0) return;
    completions.push((self, input, run, depth) => {
      for (const field of mayBeFilled) {
        if (getAt(input, locate(field, input)) === undefined) noteUnsent(field, self, run, depth);
      }
      return true;
    });
  },
};
