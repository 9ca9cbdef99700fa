import {
  type ArgumentMetadata,
  Optional,
  ValidationPipe as NestPipe,
  type Type,
  type ValidationError,
  type ValidationPipeOptions,
} from '@nestjs/common';
import * as classValidator from 'class-validator';
import type { ValidatorOptions } from 'class-validator';
import { validate } from '../../compat.js';
import { type MapperOptions, MappingError } from '../../index.js';
import {
  type Class,
  define,
  fieldSettings,
  inflateArgument,
  inflateModel,
  isJSONPrimitive,
  isModel,
  ruleSettings,
  validationErrorsOf,
} from '../../internal.js';
import { decisiveIssue, forClient } from './bad-request.js';
import { isTidy } from './tidy.js';
import { keep, type ModelHandling, transformerPackage } from './transformer-package.js';

/** A call of the package is told to be from one of these pipes by its `transformOptions`. */
const handlings = new WeakMap<object, ModelHandling>();

const sharedTransformer = transformerPackage((options) => options && handlings.get(options));

/** The guards that NestJS 11 added. They may be called, but not declared, for NestJS 10's sake. */
interface LaterGuards {
  closeArrayGaps?(value: unknown): void;
  findNestedBinaryValues?(value: unknown, ...state: unknown[]): ValidationError[];
  stripParentErrorValues?(errors: ValidationError[]): void;
}

const inherited = NestPipe.prototype as unknown as LaterGuards;

const isFromURL = ({ type }: ArgumentMetadata) => type === 'query' || type === 'param';

/** GraphQL has checked such an argument against its schema, and gives an `ID` as text. */
const isGraphQL = (model: Class) => Reflect.hasMetadata('graphql:class_type', model);

/**
 * Nest's `ValidationPipe`, with the same options and replies, but quicker. A class with embody's
 * decorators is inflated by the mapper, and its issues reach `exceptionFactory` as `ValidationError`s.
 */
export class ValidationPipe extends NestPipe {
  readonly #packages: Required<
    Pick<ValidationPipeOptions, 'transformerPackage' | 'validatorPackage'>
  >;

  readonly #handling: ModelHandling = {
    inward: (model, value, options) => inflateModel(model, value, options, this.#mapperOptions()),
    // Deflating it again would lose its `output: false` fields.
    outward: keep,
  };

  readonly #force: boolean | undefined;

  constructor(options?: ValidationPipeOptions & Pick<MapperOptions, 'force'>) {
    super(options);
    this.#force = options?.force;
    this.#packages = {
      transformerPackage: options?.transformerPackage ?? sharedTransformer,
      validatorPackage: options?.validatorPackage ?? classValidator,
    };
  }

  /** Checks and converts one argument of a handler. */
  override async transform(
    value: unknown,
    metadata: ArgumentMetadata,
  ): ReturnType<NestPipe['transform']> {
    const type: unknown = this.expectedType ?? metadata.metatype;
    const isMapped = isModel(type) && this.toValidate({ ...metadata, metatype: type as Type });
    try {
      if (isMapped) return await this.#inflate(type, value, metadata);
      return (await super.transform(value, metadata)) as unknown;
    } catch (error) {
      if (!(error instanceof MappingError)) throw error;
      const decisive = decisiveIssue(error);
      if (decisive) throw decisive.cause;
      const subject = {
        value,
        model: isMapped ? type : undefined,
        name: metadata.data || metadata.type,
      };
      throw await this.exceptionFactory(this.#errorsOf(error, subject));
    }
  }

  async #inflate(model: Class, value: unknown, metadata: ArgumentMetadata): Promise<unknown> {
    const isLone = metadata.data !== undefined;
    // An id, for a later pipe to look up: `@Param('id', UserByIdPipe) user: User`.
    if (isLone && metadata.type === 'param' && isJSONPrimitive(value)) return value;
    const isText = isFromURL(metadata) || isGraphQL(model);
    if (isLone && isText && value == null) return value;
    const options = this.transformOptions ?? {};
    const coerce = isText || options.enableImplicitConversion;
    const fields = fieldSettings(options, { ...this.#mapperOptions(), coerce });
    return inflateArgument(
      model,
      value ?? {},
      metadata,
      ruleSettings(this.validatorOptions, fields),
    );
  }

  #mapperOptions(): MapperOptions {
    const { whitelist, forbidNonWhitelisted } = this.validatorOptions;
    const unknownKeys = whitelist && forbidNonWhitelisted ? 'error' : undefined;
    return { whitelist, unknownKeys, force: this.#force };
  }

  /** With `target` and `value` where this version of Nest would give them. */
  #errorsOf({ issues }: MappingError, subject: Parameters<typeof validationErrorsOf>[1]) {
    const given = this.validatorOptions.validationError;
    const validationError = { target: !inherited.stripParentErrorValues, ...given };
    const options = { ...this.validatorOptions, validationError };
    const errors = validationErrorsOf(issues.map(forClient), subject, options);
    if (given?.value === undefined) inherited.stripParentErrorValues?.call(this, errors);
    return errors;
  }

  /**
   * Nest calls this just before its transformer. The last pipe made sets the packages for all, so
   * one is made here, lest one of Nest's own have come since.
   */
  protected override toEmptyIfNil<T = unknown, R = T>(
    value: unknown,
    metatype: Type<unknown> | object,
  ) {
    handlings.set((this.transformOptions ??= {}), this.#handling);
    new NestPipe(this.#packages);
    return super.toEmptyIfNil<T, R>(value, metatype);
  }

  protected override validate(
    object: object,
    options?: ValidatorOptions,
  ): Promise<ValidationError[]> | ValidationError[] {
    const { validatorPackage } = this.#packages;
    if (validatorPackage === classValidator) return validate(object, options);
    return validatorPackage.validate(object, options);
  }

  protected override stripProtoKeys(value: unknown): void {
    if (!isTidy(value)) super.stripProtoKeys(value);
  }
}

// Nest's injector does not look for this on a parent class.
Optional()(ValidationPipe, undefined, 0);

const quickGuards: LaterGuards = {
  closeArrayGaps(value) {
    if (!isTidy(value)) inherited.closeArrayGaps!.call(this, value);
  },
  findNestedBinaryValues(value, ...state) {
    return isTidy(value) ? [] : inherited.findNestedBinaryValues!.call(this, value, ...state);
  },
};

for (const [name, guard] of Object.entries(quickGuards)) {
  if (name in inherited) define(ValidationPipe.prototype, name, guard);
}
