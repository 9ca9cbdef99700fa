// What `embody/nest` and `embody/swagger` need of the rest. It is no public entry point: under
// `import` those two are modules of their own, and reach the one copy of the metadata through it.
import './compat.js';

export { deflate } from './calls/deflate.js';
export {
  isClassTransformer,
  isClassValidator,
  withModelsWritten,
} from './integrations/arguments/foreign-packages.js';
export { checkModelsIn, inflateArgument } from './integrations/arguments/inflate-argument.js';
export { forClient, isBrokenRule, validationErrorsOf } from './integrations/compat/issues.js';
export {
  fieldSettings,
  ruleSettings,
  writingSettings,
} from './integrations/compat/model-settings.js';
export {
  modelKindOf,
  inwardToValidate,
  isModel,
  isTransparent,
  keepingModels,
  OUTWARD,
} from './integrations/compat/models.js';
export { unreportedIssues } from './integrations/compat/refusals.js';
export { replyToPlain } from './integrations/compat/replies.js';
export { isWrapper, writeWrapper } from './integrations/compat/wrappers.js';
export { assume } from './integrations/compat/self-check.js';
export { type Takeover, takeovers } from './integrations/compat/takeover.js';
export { movedTo } from './support/errors.js';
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
