import type { Converter, Scope } from '../../engine/converter.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { extra } from '../../support/extra.js';
import type { Dict } from '../../support/objects.js';

export interface SchemaScope extends Scope {
  target: string;
  output: boolean;
  /** The object also has the keys of the class that this type is flattened into. */
  isShared?: boolean;
  /** Each field has only its name, and keys that are not read are left out. */
  lean?: boolean;
  overrides?: Overrides;
  /** The schema of a type, here or in a scope with some changes. */
  schemaOf(type: Converter, changes?: Partial<Scope> & { isShared?: boolean }): Dict;
  /** A reference to a schema that is written once, under a name of its own. */
  define(key: object, name: string, make: () => Dict): Dict;
}

/** How a description that is to become another language's types differs from a JSON Schema. */
export interface Overrides {
  /** Describes each type, in place of `usualSchema`. */
  type(type: Converter, scope: SchemaScope): Dict;
  /** Completes a field's schema. */
  field(field: BoundField, schema: Dict): Dict;
  /** Has the last word on a key that no option leaves out. */
  isRequired(field: BoundField, usually: boolean): boolean;
}

export const isOpenAPI = ({ target }: SchemaScope) => target === 'openapi-3.0';

export type SchemaWriter = (scope: SchemaScope) => Dict;

/** For a type whose kind does not tell its schema. */
export const ownSchema = extra<Converter, SchemaWriter>();

/** A copy of `type` that `write` describes. */
export function withSchema(type: Converter, write: SchemaWriter): Converter {
  const copy = { ...type };
  ownSchema.set(copy, write);
  return copy;
}
