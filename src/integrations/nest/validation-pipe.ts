import {
  type ArgumentMetadata,
  Optional,
  ValidationPipe as NestPipe,
  type Type,
  type ValidationError,
  type ValidationPipeOptions,
} from '@nestjs/common';
import * as classTransformer from 'class-transformer';
import * as classValidator from 'class-validator';
import type { ValidatorOptions } from 'class-validator';
import { validate } from '../../compat.js';
import { type MapperOptions, MappingError } from '../../index.js';
import {
  assume,
  checkModelsIn,
  type Class,
  isTransparent,
  define,
  fieldSettings,
  inflateArgument,
  inwardToValidate,
  isClassValidator,
  isJSONPrimitive,
  isModel,
  isObject,
  keepingModels,
  OUTWARD,
  ruleSettings,
  type Settings,
  type Takeover,
  takeovers,
  unreportedIssues,
  validationErrorsOf,
} from '../../internal.js';
import { decisiveIssue } from './bad-request.js';
import { isTidy } from './tidy.js';

type Packages = Required<Pick<ValidationPipeOptions, 'transformerPackage' | 'validatorPackage'>>;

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
  /** Nest's loaders may give promises, which the first argument waits for. */
  #packages: Packages | Promise<Packages>;
  readonly #ownOptions: Pick<MapperOptions, 'force' | 'messages'>;

  /** What class-transformer has made for this pipe, with its models inflated by the mapper. */
  readonly #inflated = new WeakSet<object>();

  readonly #takeover: Takeover = {
    inward: inwardToValidate(() => this.#mapperOptions()),
    // Deflating a model again would lose its `output: false` fields.
    outward: keepingModels(OUTWARD),
    around: (_, proceed) => {
      const result = proceed();
      if (isObject(result)) this.#inflated.add(result);
      return result;
    },
  };

  constructor(options?: ValidationPipeOptions & Pick<MapperOptions, 'force' | 'messages'>) {
    super(options);
    this.#ownOptions = { force: options?.force, messages: options?.messages };
    this.#packages = this.#load(options ?? {});
  }

  /** Nest keeps the packages out of our sight, so a subclass's loader is asked once more. */
  async #load({ transformerPackage, validatorPackage }: ValidationPipeOptions): Promise<Packages> {
    const base = ValidationPipe.prototype;
    const transformer =
      this.loadTransformer === base.loadTransformer
        ? transformerPackage
        : await this.loadTransformer(transformerPackage);
    const validator =
      this.loadValidator === base.loadValidator
        ? validatorPackage
        : await this.loadValidator(validatorPackage);
    return {
      transformerPackage: transformer ?? classTransformer,
      validatorPackage: validator ?? classValidator,
    };
  }

  /** Checks and converts one argument of a handler. */
  override async transform(
    value: unknown,
    metadata: ArgumentMetadata,
  ): ReturnType<NestPipe['transform']> {
    if (this.#packages instanceof Promise) this.#packages = await this.#packages;
    const type: unknown = this.expectedType ?? metadata.metatype;
    const isMapped = isModel(type) && this.toValidate({ ...metadata, metatype: type as Type });
    try {
      if (isMapped) return await this.#inflate(type, value, metadata);
      return (await super.transform(value, metadata)) as unknown;
    } catch (error) {
      if (!(error instanceof MappingError)) throw error;
      const decisive = decisiveIssue(error.issues);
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
    const isId = isLone && metadata.type === 'param' && isJSONPrimitive(value);
    if (isId && !isTransparent(model)) return value;
    const isText = isFromURL(metadata) || isGraphQL(model);
    if (isLone && isText && value == null) return value;
    const instance = await inflateArgument(
      model,
      isTransparent(model) ? value : (value ?? {}),
      metadata,
      this.#modelSettings(isText),
    );
    const errors = this.#hasOwnValidator()
      ? await this.validate(instance as object, this.validatorOptions)
      : [];
    if (errors.length > 0) throw await this.exceptionFactory(errors);
    return instance;
  }

  #modelSettings(isText: boolean): Settings {
    const options = this.transformOptions ?? {};
    const coerce = isText || !!options.enableImplicitConversion;
    return ruleSettings(
      this.validatorOptions,
      fieldSettings(options, { ...this.#mapperOptions(), coerce }),
    );
  }

  /** Has the program asked for checks that the mapper does not make? */
  #hasOwnValidator(): boolean {
    const { validatorPackage } = this.#packages as Packages;
    return (
      !isClassValidator(validatorPackage) || this.validate !== ValidationPipe.prototype.validate
    );
  }

  #mapperOptions(): MapperOptions {
    const { whitelist, forbidNonWhitelisted } = this.validatorOptions;
    const unknownKeys = whitelist && forbidNonWhitelisted ? 'error' : undefined;
    return { whitelist: !!whitelist, unknownKeys, ...this.#ownOptions };
  }

  /** With `target` and `value` where this version of Nest would give them. */
  #errorsOf({ issues }: MappingError, subject: Parameters<typeof validationErrorsOf>[1]) {
    const given = this.validatorOptions.validationError;
    const validationError = { target: !inherited.stripParentErrorValues, ...given };
    const options = { ...this.validatorOptions, validationError };
    const errors = validationErrorsOf(issues, subject, options);
    if (given?.value === undefined) inherited.stripParentErrorValues?.call(this, errors);
    return errors;
  }

  /**
   * Nest calls this just before its transformer. The last pipe made sets the packages for all, so
   * one is made here, lest another have come since.
   */
  protected override toEmptyIfNil<T = unknown, R = T>(
    value: unknown,
    metatype: Type<unknown> | object,
  ) {
    takeovers.set((this.transformOptions ??= {}), this.#takeover);
    new NestPipe(this.#packages as Packages);
    return super.toEmptyIfNil<T, R>(value, metatype);
  }

  protected override validate(
    object: object,
    options?: ValidatorOptions,
  ): Promise<ValidationError[]> | ValidationError[] {
    if (this.#inflated.has(object) || isModel(object.constructor))
      return this.#validate(object, options);
    // Another package has made it, or a Nest that works otherwise, so its models are still unchecked.
    return checkModelsIn(object, [], this.#modelSettings(false)).then(() =>
      this.#validate(object, options),
    );
  }

  #validate(
    object: object,
    options?: ValidatorOptions,
  ): Promise<ValidationError[]> | ValidationError[] {
    const { validatorPackage } = this.#packages as Packages;
    const isOurs = isClassValidator(validatorPackage);
    // Only our `validate` knows of JSON that a model has refused, and it cannot answer for the program.
    const refusal = unreportedIssues(object);
    if (isOurs ? decisiveIssue(refusal) : refusal.length > 0) throw new MappingError(refusal);
    return isOurs ? validate(object, options) : validatorPackage.validate(object, options);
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

assume('@nestjs/common', 'ValidationPipe has the same protected methods', () =>
  ['toValidate', 'toEmptyIfNil', 'validate', 'loadValidator', 'loadTransformer'].every(
    (name) => name in inherited,
  ),
);
