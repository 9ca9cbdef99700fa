import {
  type ClassSerializerContextOptions,
  ClassSerializerInterceptor as NestInterceptor,
  Optional,
  type PlainLiteralObject,
} from '@nestjs/common';
import * as transformer from 'class-transformer';
import {
  assume,
  type Dict,
  isClassTransformer,
  isModel,
  replyToPlain,
  withModelsWritten,
} from '../../internal.js';

/** Tries Nest's own class. Gives whether its options also hold while it fills an instance of `type`. */
function probeNest(): boolean {
  let fillOptions: unknown = {};
  let isCalled = false;
  function fill(_type: unknown, plain: unknown, options: unknown): unknown {
    fillOptions = options;
    return plain;
  }
  const transformerPackage = { ...transformer, plainToInstance: fill, plainToClass: fill } as never;
  class Probe extends NestInterceptor {
    override transformToPlain(value: unknown, options: ClassSerializerContextOptions) {
      isCalled = true;
      return super.transformToPlain(value, options);
    }
  }
  assume(
    '@nestjs/common',
    'ClassSerializerInterceptor writes each object with transformToPlain',
    () => {
      new Probe(undefined, { transformerPackage }).serialize({}, { type: Probe });
      return isCalled;
    },
  );
  // The last interceptor made sets the package for all.
  new NestInterceptor(undefined, { transformerPackage: transformer });
  return fillOptions !== undefined;
}

const fillsWithOptions = probeNest();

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
    if (!value) return value as Dict;
    const fillOptions = fillsWithOptions ? options : undefined;
    const { transformerPackage: given } = this.defaultOptions;
    if (!given || isClassTransformer(given) || isModel(options.type))
      return replyToPlain(value, options, fillOptions) as Dict;

    const { type } = options;
    const written = withModelsWritten(value, options);
    const { plainToInstance, plainToClass, classToPlain } = given as typeof transformer;
    const needsFilling = type && !(written instanceof type);
    return classToPlain(
      needsFilling ? (plainToInstance ?? plainToClass)(type, written, fillOptions) : written,
      options,
    );
  }
}

// Nest's injector does not look for this on a parent class.
Optional()(ClassSerializerInterceptor, undefined, 1);
