import type { Converter } from '../../engine/converter.js';
import { services } from '../../engine/services.js';
import { missingFeatures, type Feature } from '../../metadata/feature.js';
import { optionsOf } from '../../metadata/store.js';
import type { Class } from '../../support/objects.js';
import { invalid } from '../../types/stand-ins.js';
import { afterHookOf } from './after.js';
import { creatorOf } from './from-draft.js';
import { probeOf } from './probe.js';

/** A class's own part in making its instances: its constructor, and its `after` hooks. */
export const modelFeature: Feature = {
  name: 'model',
  services: { gettersTakenBy: (plan) => probeOf(plan).keys, typeOfModel },

  inflation(inflation, boundClass, { receiver }) {
    if (receiver === 'draft') inflation.fromDraft = creatorOf(boundClass);
    const after = receiver !== 'partial' && afterHookOf(boundClass);
    if (after) inflation.completions.push(after);
  },
};

/** The type of a transparent class. One that lacks a feature is invalid, and so is not cached. */
function typeOfModel(target: Class): Converter | undefined {
  const options = optionsOf(target);
  if (!options.transparent) return undefined;
  const [problem] = missingFeatures('model', options);
  return problem ? invalid(`${target.name}: ${problem}`) : services.transparentType!(target);
}
