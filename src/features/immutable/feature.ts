import type { Feature } from '../../metadata/feature.js';

/** `immutable`: freezes each instance once it is complete. `edits` makes a new one for each change. */
export const immutableFeature: Feature = {
  name: 'immutable',

  inflation({ completions }, { plan }, { receiver }) {
    if (receiver === 'partial' || !plan.options.immutable) return;
    completions.push((self) => !!Object.freeze(self));
  },
};
