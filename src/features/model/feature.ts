import { FAIL } from '../../engine/run.js';
import type { Feature } from '../../metadata/feature.js';
import { creatorOf } from './create.js';

/** A class's own part in making its instances: the options `create` and `after`. */
export const modelFeature: Feature = {
  name: 'model',

  inflation(inflation, boundClass, { receiver }) {
    const { after } = boundClass.plan.options;
    if (receiver === 'draft') inflation.fromDraft = creatorOf(boundClass);
    if (after && receiver !== 'partial') {
      inflation.completions.push(
        (self, _, run, depth) => run.call(after, self, depth, 'constraint') !== FAIL,
      );
    }
  },
};
