export { loadClasses } from './schema/files/load-classes.js';
export { inferClasses } from './schema/infer/infer-classes.js';
export { fromJSONSchema } from './schema/json-schema/from-json-schema.js';
