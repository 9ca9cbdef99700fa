import * as original from 'class-transformer';
import { type ClassTransformOptions, TransformationType } from 'class-transformer';
import { type TransformDirection, transform } from '../../internal.js';

/** What a pipe or an interceptor does with the models that it meets, on the way in and out. */
export interface ModelHandling {
  inward: TransformDirection['mapModel'];
  outward: TransformDirection['mapModel'];
}

/** Leaves a model's value as it is. */
export const keep: TransformDirection['mapModel'] = (_, value) => value;

/**
 * A `transformerPackage`. Nest keeps one for all its pipes, and one for all its interceptors, so a
 * call may come from one of Nest's own. `handlingFor` gives nothing for those, which get the original.
 */
export function transformerPackage(
  handlingFor: (options: ClassTransformOptions | undefined) => ModelHandling | undefined,
) {
  function plainToInstance<T>(type: new () => T, plain: unknown, options?: ClassTransformOptions) {
    const mapModel = handlingFor(options)?.inward;
    if (!mapModel) return original.plainToInstance(type, plain, options);
    const direction = TransformationType.PLAIN_TO_CLASS;
    return transform({ direction, mapModel }, plain, options, type) as T;
  }

  function classToPlain(object: unknown, options?: ClassTransformOptions) {
    const mapModel = handlingFor(options)?.outward;
    if (!mapModel) return original.instanceToPlain(object, options);
    const direction = TransformationType.CLASS_TO_PLAIN;
    return transform({ direction, mapModel }, object, options) as Record<string, unknown>;
  }

  // NestJS 10 calls it by its older name.
  return { plainToInstance, plainToClass: plainToInstance, classToPlain };
}
