import { type ClassTransformOptions, TransformationType } from 'class-transformer';
import type { ModeOptions } from '../../engine/mode-options.js';
import type { BoundField } from '../../metadata/bound-field.js';
import type { Feature } from '../../metadata/feature.js';
import { allRecords } from '../../metadata/store.js';
import { transformerBuild } from './live-builds.js';

/** class-transformer's options that leave properties out. A service may keep its secrets by them. */
export type Exposure = NonNullable<ModeOptions['exposure']>;

/** Do the options leave out every property that is not exposed? */
export const isNarrowing = ({ strategy, excludeExtraneousValues }: Exposure): boolean =>
  strategy === 'excludeAll' || !!excludeExtraneousValues;

/** Undefined if the options hide nothing. */
export function exposureOf(options: ClassTransformOptions): Exposure | undefined {
  const { strategy, excludeExtraneousValues, excludePrefixes } = options;
  const hides = isNarrowing(options) || excludePrefixes?.length;
  return hides ? { strategy, excludeExtraneousValues, excludePrefixes } : undefined;
}

/** What those options hid stays hidden when a class becomes a model. */
export const exposureFeature: Feature = {
  name: 'exposure',
  field(field) {
    const { exposure, trusted } = field.mode.options;
    if (!exposure || trusted) return;
    field.reads &&= isShown(field, exposure, TransformationType.PLAIN_TO_CLASS);
    field.writes &&= isShown(field, exposure, TransformationType.CLASS_TO_PLAIN);
  },
};

/** A field with one of embody's decorators counts as exposed, as under `@Exclude()` on its class. */
function isShown({ key, plan }: BoundField, exposure: Exposure, direction: TransformationType) {
  const { storage } = transformerBuild;
  const { target } = plan;
  if (exposure.excludePrefixes?.some((prefix) => key.startsWith(prefix))) return false;
  const isExposed =
    allRecords(target).some(({ fields }) => fields.get(key)?.mapped) ||
    storage.getExposedProperties(target, direction).includes(key);
  if (isExposed) return true;
  if (exposure.excludeExtraneousValues) return false;
  return exposure.strategy !== 'excludeAll' || storage.getStrategy(target) === 'exposeAll';
}
