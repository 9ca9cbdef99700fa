import type { Converter } from '../../engine/converter.js';
import { services } from '../../engine/services.js';
import { missingFeatures, type Feature } from '../../metadata/feature.js';
import { optionsOf } from '../../metadata/store.js';
import type { Class } from '../../support/objects.js';
import { invalid } from '../../types/stand-ins.js';
import { makeAfterHookRunner } from './after.js';
import { makeCreator } from './from-draft.js';
import { probeCreate } from './probe.js';

/** Lets a class take part in making its instances, through `args`, `create` and `after`. */
export const modelFeature: Feature = {
  name: 'model',
  services: { gettersTakenBy: (plan) => probeCreate(plan).keys, typeOfModel },

  inflation(inflation, boundClass, { receiver }) {
    if (receiver === 'draft') inflation.fromDraft = makeCreator(boundClass);
    const after = receiver !== 'partial' && makeAfterHookRunner(boundClass);
    if (after) inflation.completions.push(after);
  },
};

/**
 * Returns the type of a transparent class, or undefined for any other class. If a feature that it
 * needs is missing, the type is invalid, and so is not cached.
 */
function typeOfModel(target: Class): Converter | undefined {
  const options = optionsOf(target);
  if (!options.transparent) return undefined;
  const [problem] = missingFeatures('model', options);
  return problem ? invalid(`${target.name}: ${problem}`) : services.transparentType!(target);
}
