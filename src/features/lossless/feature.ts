import { isJSONObject } from '../../engine/memory.js';
import type { Feature } from '../../metadata/feature.js';
import { remember } from './remember.js';

/** Has each instance remember its JSON, and write back unchanged what the program did not change. */
export const losslessFeature: Feature = {
  name: 'lossless',
  order: 50,

  inflation({ completions }, model, { receiver }) {
    const { lossless, byKey, dryRun } = model.mode.options;
    if (!lossless || byKey || dryRun || receiver === 'partial') return;
    completions.push(
      (self, input, run, depth) =>
        !isJSONObject(input, model.mode) || remember(model, self, input, run, depth),
    );
  },
};
