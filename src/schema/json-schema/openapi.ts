import { isPlain } from '../../support/objects.js';
import { NARROWING } from './keywords.js';
import type { Schema } from './schema-index.js';

// Where OpenAPI's schemas differ from JSON Schema's. Discriminators have a file of their own.

/** With a `$ref` beside its version, a document stands for the schema that it points at. */
export const isWholeDocument = ({ openapi, swagger, $ref }: Schema): boolean =>
  (openapi ?? swagger) !== undefined && $ref === undefined;

/** Null fits too, whatever else the schema says. */
export const schemaAllowsNull = (schema: Schema): boolean =>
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

/** No issue may show such a value. */
export const schemaIsSecret = ({ writeOnly, format }: Schema): boolean =>
  writeOnly === true || format === 'password';

/** Swagger 2.0 and OpenAPI 3.0 have a dialect of their own. Later versions use JSON Schema's. */
export const isOldOpenAPI = ({ swagger, openapi }: Schema): boolean =>
  swagger !== undefined || /^3(?:\.0|$)/.test(String(openapi));

/** Gives the function that puts each of a document's schemas in JSON Schema's own terms. */
export function normalizerFor(root: Schema): (schema: Schema) => void {
  const ignoresSiblings = isOldOpenAPI(root);
  return (schema) => {
    if (ignoresSiblings && typeof schema.$ref === 'string' && schema !== root) {
      for (const keyword of Object.keys(schema).filter(isRule)) delete schema[keyword];
    }
    // Kubernetes calls such a value a string.
    if (schema.format === 'int-or-string' || schema['x-kubernetes-int-or-string'] === true) {
      if (!schema.anyOf && !schema.oneOf) schema.type = ['integer', 'string'];
      delete schema.format;
    }
  };
}

const isRule = (keyword: string) =>
  NARROWING.has(keyword) || keyword === 'type' || keyword === 'allOf';
