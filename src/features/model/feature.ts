import type { Feature } from '../../metadata/feature.js';
import { afterHookOf } from './after.js';
import { creatorOf } from './create.js';

/** A class's own part in making its instances: the options `create` and `after`. */
export const modelFeature: Feature = {
  name: 'model',

  inflation(inflation, boundClass, { receiver }) {
    if (receiver === 'draft') inflation.fromDraft = creatorOf(boundClass);
    const after = receiver !== 'partial' && afterHookOf(boundClass);
    if (after) inflation.completions.push(after);
  },
};
