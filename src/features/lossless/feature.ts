import { isJSONObject } from '../../engine/memory.js';
import type { Feature } from '../../metadata/feature.js';
import { type LosslessClass, losslessClassOf } from './lossless-class.js';
import { keepSource } from './remember.js';

/** Each instance remembers its JSON, and writes back unchanged what the program did not change. */
export const losslessFeature: Feature = {
  name: 'lossless',

  inflation({ completions }, boundClass, { receiver }) {
    const { lossless, byKey, dryRun } = boundClass.mode.options;
    if (!lossless || byKey || dryRun || receiver === 'partial') return;
    // Such a class has no object of its own, so its owner remembers its JSON.
    if (boundClass.plan.options.transparent) return;
    let owner: LosslessClass | undefined;
    completions.push((self, input, run, depth) => {
      if (input.constructor !== Object && !isJSONObject(input, boundClass.mode)) return true;
      owner ??= losslessClassOf(boundClass.target, boundClass.mode);
      return keepSource(owner, self, input, run, depth);
    });
  },
};
