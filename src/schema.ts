/**
 * Classes from schemas and samples.
 * @module embody/schema
 */
export { loadClasses, type LoadOptions } from './schema/files/load-classes.js';
export {
  generateClasses,
  type Generated,
  type GenerateOptions,
  type Unchecked,
} from './schema/generate/generate-classes.js';
export type { DocumentWarning } from './schema/generate/operations/document.js';
export type { RuntimeClass } from './schema/names.js';
export { inferClasses, type Inferred } from './schema/infer/infer-classes.js';
export { fromJSONSchema, type SchemaClasses } from './schema/json-schema/from-json-schema.js';
