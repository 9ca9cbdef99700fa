import type { Converter, Scope } from '../../engine/converter.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { extra } from '../../support/extra.js';
import type { Dict } from '../../support/objects.js';

/** Where a type is being described, with the options of the call. */
export interface SchemaScope extends Scope {
  /** The dialect, such as 'draft-07'. */
  target: string;
  /** True to describe what is written, and false for what is read. */
  output: boolean;
  /** True if the object also has the keys of the class that this type is flattened into. */
  isShared?: boolean;
  /** True to leave out aliases and keys that are not read, as for structured output. */
  lean?: boolean;
  overrides?: Overrides;
  /** Returns a type's schema in this scope, with any `changes` applied. */
  schemaOf(type: Converter, changes?: Partial<Scope> & { isShared?: boolean }): Dict;
  /** Defines the schema from `make` once for each `key`, and returns what to write in its place. */
  define(key: object, name: string, make: () => Dict): Dict;
}

/** Hooks that adapt the schema for translation into another language's types. */
export interface Overrides {
  /** Describes each type, in place of `usualSchema`. */
  type(type: Converter, scope: SchemaScope): Dict;
  /** Completes a field's schema. */
  field(field: BoundField, schema: Dict): Dict;
  /**
   * Decides if a field's key is required, unless an option may leave it out. `usually` is the
   * default.
   */
  isRequired(field: BoundField, usually: boolean): boolean;
}

/** True if the dialect is OpenAPI 3.0. */
export const isOpenAPI = ({ target }: SchemaScope) => target === 'openapi-3.0';

export type SchemaWriter = (scope: SchemaScope) => Dict;

/** A converter's own schema writer, which takes precedence over the one for its kind. */
export const ownSchema = extra<Converter, SchemaWriter>();

/** Returns a copy of `type` whose schema `write` produces. */
export function withSchema(type: Converter, write: SchemaWriter): Converter {
  const copy = { ...type };
  ownSchema.set(copy, write);
  return copy;
}
