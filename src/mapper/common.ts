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
export type { FieldOptions, MapperOptions, ModelOptions } from '../catalog/catalog.js';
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
export type { ToJSONOptions } from '../calls/deflate.js';
export type { FieldDefinition } from '../features/define-class/define-class.js';
export type { DefinitionsTable } from '../features/json-schema/definitions.js';
export type { JSONSchemaOptions } from '../features/json-schema/json-schema.js';
export type { SchemaOptions } from '../features/standard-schema/standard-schema.js';
export type { StreamOptions } from '../features/stream/read.js';
export type { StringifyStreamOptions } from '../features/stream/write.js';
export type { StringifyOptions } from '../features/text/calls.js';
export type { IssueCode } from '../support/errors.js';
