import type {
  ClassTransformOptions,
  ExposeMetadata,
  TransformationType,
  TransformMetadata,
  TypeMetadata,
} from 'class-transformer';
import type { ValidationError, ValidatorOptions } from 'class-validator';
import type { Class, Dict } from '../../support/objects.js';
import type { Rule } from '../class-validator/validator-metadata.js';

// The inner parts of class-transformer and class-validator that are extended or called here.

export interface TransformerStorage {
  _typeMetadatas: Map<unknown, unknown>;
  _transformMetadatas: Map<unknown, unknown>;
  _exposeMetadatas: Map<unknown, unknown>;
  _excludeMetadatas: Map<unknown, unknown>;
  getStrategy(target: Class): 'excludeAll' | 'exposeAll' | 'none';
  getExposedProperties(target: Class, direction: TransformationType): string[];
  findTypeMetadata(target: Class, property: string): TypeMetadata | undefined;
  findExposeMetadata(target: Class, property: string): ExposeMetadata | undefined;
  findExposeMetadataByCustomName(target: Class, name: string): ExposeMetadata | undefined;
  findTransformMetadatas(
    target: Class | undefined,
    property: string,
    direction: TransformationType,
  ): TransformMetadata[];
}

export declare class TransformExecutor {
  readonly transformationType: TransformationType;
  readonly options: ClassTransformOptions;
  constructor(direction: TransformationType, options: ClassTransformOptions);
  /** `existing` is the object to fill, in the calls named `…FromExist`. */
  transform(
    existing: unknown,
    value: unknown,
    type?: unknown,
    arrayType?: unknown,
    isMap?: boolean,
  ): unknown;
  getKeys(target: Class | undefined, object: object, isMap: boolean): string[];
  applyCustomTransformations(
    value: unknown,
    target: Class | undefined,
    property: string,
    owner: object,
    direction: TransformationType,
  ): unknown;
}

export declare class ValidationExecutor {
  readonly validatorOptions: ValidatorOptions | undefined;
  readonly awaitingPromises: PromiseLike<unknown>[];
  ignoreAsyncValidations: boolean;
  constructor(validator: undefined, options: ValidatorOptions | undefined);
  execute(object: Dict, schema: string | undefined, errors: ValidationError[]): void;
  whitelist(object: Dict, rulesByKey: Record<string, Rule[]>, errors: ValidationError[]): void;
  performValidations(
    object: Dict,
    value: unknown,
    key: string,
    definedRules: Rule[],
    otherRules: Rule[],
    errors: ValidationError[],
  ): void;
  nestedValidations(value: unknown, rules: Rule[], error: ValidationError): void;
  generateValidationError(object: unknown, value: unknown, key?: string): ValidationError;
  createValidationError(
    object: Dict,
    value: unknown,
    rule: Rule,
    constraint: object,
  ): [name: string, message: string];
  stripEmptyErrors(errors: ValidationError[]): ValidationError[];
}

// Each library ships three builds, and each build has classes and state of its own.

export interface TransformerBuild {
  Executor: typeof TransformExecutor;
  storage: TransformerStorage;
}

export interface ValidatorBuild {
  Executor: typeof ValidationExecutor;
  errorClass: unknown;
  ruleClass: Class;
}

/** Loads the builds of each library that may be in use, besides the CommonJS one. */
export interface OtherBuilds {
  transformers: () => TransformerBuild[];
  validators: () => ValidatorBuild[];
}

/** The parts of Node's CommonJS loader, by which it loads both libraries. Another host may lack them. */
export type ModuleLoader = Partial<Pick<NodeJS.Require, 'cache' | 'extensions'>>;
