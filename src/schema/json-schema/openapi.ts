import { isPlain } from '../../support/objects.js';
import type { Schema } from './schema-index.js';

// Where OpenAPI's schemas differ from JSON Schema's. Discriminators have a file of their own.

/** With a `$ref` beside its version, a document stands for the schema that it points at. */
export const isWholeDocument = ({ openapi, swagger, $ref }: Schema): boolean =>
  (openapi ?? swagger) !== undefined && $ref === undefined;

/** Null fits too, whatever else the schema says. */
export const isNullable = (schema: Schema): boolean =>
  schema.nullable === true || schema['x-nullable'] === true;

const FLAGS = { minimum: 'exclusiveMinimum', maximum: 'exclusiveMaximum' };

/** A copy in which an exclusive bound is a number, and not a flag beside `minimum` or `maximum`. */
export function withNumericBounds(schema: Schema): Schema {
  const copy = { ...schema };
  for (const [bound, flag] of Object.entries(FLAGS)) {
    if (typeof schema[flag] !== 'boolean') continue;
    delete copy[flag];
    if (!schema[flag] || schema[bound] === undefined) continue;
    copy[flag] = schema[bound];
    delete copy[bound];
  }
  return copy;
}

/** The schemas that a document lists by name. */
export function namedIn({ components, definitions, $defs }: Schema): [string, unknown][] {
  const tables = [isPlain(components) && components.schemas, definitions, $defs];
  return tables.filter(isPlain).flatMap((table) => Object.entries(table));
}
