import { mustBeBoolean, mustBeString, type OptionTable } from '../../catalog/option.js';

export interface FieldAnnotations {
  /** What the field means, for JSON Schema and `Mapper.describe`. */
  description?: string;
  /** A sample for JSON Schema and `Mapper.describe`: JSON, or a value of the field. */
  example?: unknown;
  /** Marks the field so in JSON Schema and `Mapper.describe`. It is still mapped. */
  deprecated?: boolean;
}

const field: OptionTable<FieldAnnotations> = {
  description: { check: mustBeString, standsAlone: true, inFiles: () => String },
  example: { standsAlone: true, inFiles: (t) => t.unknown },
  deprecated: { check: mustBeBoolean, standsAlone: true, inFiles: () => Boolean },
};

export interface ModelAnnotations {
  /** What the class stands for, in JSON Schema. A subclass does not inherit it. */
  description?: string;
}

const model: OptionTable<ModelAnnotations> = {
  description: { check: mustBeString, standsAlone: true },
};

export const annotationOptions = { field, model };
