import type { Feature } from '../../metadata/feature.js';
import { afterHookOf } from './after.js';
import { creatorOf } from './from-draft.js';
import { probeOf } from './probe.js';

/** A class's own part in making its instances: its constructor, and its `after` hooks. */
export const modelFeature: Feature = {
  name: 'model',
  services: { gettersTakenBy: (plan) => probeOf(plan).keys },

  inflation(inflation, boundClass, { receiver }) {
    if (receiver === 'draft') inflation.fromDraft = creatorOf(boundClass);
    const after = receiver !== 'partial' && afterHookOf(boundClass);
    if (after) inflation.completions.push(after);
  },
};
