import { isJSONObject } from '../../engine/memory.js';
import type { Feature } from '../../metadata/feature.js';
import { type LosslessClass, losslessClassOf } from './lossless-class.js';
import { remember } from './remember.js';

/** Has each instance remember its JSON, and write back unchanged what the program did not change. */
export const losslessFeature: Feature = {
  name: 'lossless',

  inflation({ completions }, model, { receiver }) {
    const { lossless, byKey, dryRun } = model.mode.options;
    if (!lossless || byKey || dryRun || receiver === 'partial') return;
    let owner: LosslessClass | undefined;
    completions.push((self, input, run, depth) => {
      if (input.constructor !== Object && !isJSONObject(input, model.mode)) return true;
      owner ??= losslessClassOf(model.target, model.mode);
      return remember(owner, self, input, run, depth);
    });
  },
};
