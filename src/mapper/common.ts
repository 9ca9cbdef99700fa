// What every entry point with decorators exports.
export type { ClassInfo } from '../calls/describe.js';
export type { Result } from '../calls/perform.js';
export { Attr, Obj, Transient } from '../decorators/decorators.js';
export { Model } from '../features/model/model.js';
export type { FieldDecorator, ModelDecorator, Ref } from '../decorators/signatures.js';
export { Coerce } from '../features/coercion/coerce.js';
export { defineClass } from '../features/define-class/define-class.js';
export { Delegate } from '../features/delegation/feature.js';
export { Lazy } from '../features/managed/lazy.js';
export type { StandardSchema } from '../features/standard-schema/standard-schema.js';
export type { FieldOptions, MapperOptions, ModelOptions } from '../metadata/options.js';
export { DefinitionError, type Issue, MappingError } from '../support/errors.js';
export type {
  CoercionContext,
  FieldInfo,
  FieldKey,
  Infer,
  Type,
  TypeLike,
} from '../types/public.js';
export * as t from './t.js';
