// What `embody/nest` and `embody/swagger` need of the rest. It is no public entry point: under
// `import` those two are modules of their own, and reach the one copy of the metadata through it.
import './compat.js';

export { isBrokenRule, movedTo, validationErrorsOf } from './integrations/compat/issues.js';
export { fieldSettings, ruleSettings } from './integrations/compat/model-settings.js';
export { checksOf, inflateModel, isModel, modelToPlain } from './integrations/compat/models.js';
export { type TransformDirection, transform } from './integrations/compat/transformer.js';
export { inflateArgument } from './integrations/arguments/inflate-argument.js';
export {
  annotated,
  componentAt,
  COMPONENTS,
  referencesIn,
} from './integrations/openapi/references.js';
export * from './integrations/openapi/metadata-names.js';
export type { Settings } from './calls/settings.js';
export { cached } from './support/cache.js';
export {
  type Class,
  define,
  type Dict,
  hasFields,
  isArray,
  isJSONPrimitive,
  isObject,
  isPlain,
  isPromise,
} from './support/objects.js';
export { same } from './support/same.js';
export { ClassSchemas } from './integrations/openapi/class-schemas.js';
