// What `embody/nest` and `embody/swagger` need of the rest. It is no public entry point: under
// `import` those two are modules of their own, and reach the one copy of the metadata through it.
import './compat.js';

export { isBrokenRule, movedTo, validationErrorsOf } from './integrations/compat/issues.js';
export { fieldSettings, ruleSettings } from './integrations/compat/model-settings.js';
export { checksOf, inflateModel, isModel, modelToPlain } from './integrations/compat/models.js';
export { type Course, transform } from './integrations/compat/transformer.js';
export { inflateArgument } from './integrations/nest/inflate-argument.js';
export { ClassSchemas } from './integrations/swagger/class-schemas.js';
