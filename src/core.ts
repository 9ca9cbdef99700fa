export { Attr, Coerce, Delegate, Lazy, Model, Obj, Transient } from './decorators/decorators.js';
export { defineClass } from './decorators/define-class.js';
export type { Ref } from './decorators/signatures.js';
export { Mapper } from './mapper/mapper.js';
export type { MapperOptions } from './mapper/settings.js';
export type { FieldOptions, ModelOptions } from './metadata/options.js';
export { DefinitionError, type Issue, MappingError } from './support/errors.js';
export type { CoercionContext, FieldInfo, Type, TypeLike } from './types/public.js';
export { t } from './types/t.js';
