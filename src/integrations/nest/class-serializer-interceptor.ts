import {
  type ClassSerializerContextOptions,
  ClassSerializerInterceptor as NestInterceptor,
  Optional,
  type PlainLiteralObject,
} from '@nestjs/common';
import { type Dict, hasFields, isModel, modelToPlain } from '../../internal.js';
import { keep, type ModelHandling, transformerPackage } from './transformer-package.js';

/** A plain row has the names of properties, and is no JSON to inflate. It is written by its type. */
const HANDLING: ModelHandling = { inward: keep, outward: modelToPlain };

let running = 0;

const OPTIONS = {
  transformerPackage: transformerPackage(() => (running > 0 ? HANDLING : undefined)),
};

/**
 * Nest's `ClassSerializerInterceptor`, with the same options and replies, but quicker. A class with
 * embody's decorators is deflated by the mapper, wherever it lies in the reply.
 */
export class ClassSerializerInterceptor extends NestInterceptor {
  /** Writes one object of a response. */
  override transformToPlain(
    value: unknown,
    options: ClassSerializerContextOptions,
  ): PlainLiteralObject {
    if (isModel(options.type) && hasFields(value)) {
      return modelToPlain(options.type, value, options) as Dict;
    }
    // The last interceptor made sets the package for all, so one is made each time.
    new NestInterceptor(
      this.reflector,
      this.defaultOptions.transformerPackage ? this.defaultOptions : OPTIONS,
    );
    running++;
    try {
      return super.transformToPlain(value, options);
    } finally {
      running--;
    }
  }
}

// Nest's injector does not look for this on a parent class.
Optional()(ClassSerializerInterceptor, undefined, 1);
