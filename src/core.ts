export { Attr, Coerce, Delegate, Lazy, Model, Obj, Transient } from './decorators/decorators.js';
export { defineClass } from './decorators/define-class.js';
export type { FieldDecorator, ModelDecorator, Ref } from './decorators/signatures.js';
export { type ClassInfo, Mapper, type Result } from './mapper/mapper.js';
export type { StandardSchema } from './mapper/standard-schema.js';
export type { MapperOptions } from './mapper/settings.js';
export type { FieldOptions, ModelOptions } from './metadata/options.js';
export { DefinitionError, type Issue, MappingError } from './support/errors.js';
export type {
  CoercionContext,
  FieldInfo,
  FieldKey,
  Infer,
  Type,
  TypeLike,
} from './types/public.js';
export { t } from './types/t.js';
