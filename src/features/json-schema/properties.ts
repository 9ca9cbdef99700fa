import type { KeyPath } from '../../support/key-paths.js';
import { type Dict, get, mapValues, put } from '../../support/objects.js';
import type { SchemaScope } from './scope.js';

export interface ObjectSchema extends Dict {
  properties: Dict;
  required?: string[];
  allOf?: Dict[];
}

/** The schemas that exist only to hold nested names. One for an array has indexes as its keys. */
const holders = new WeakMap<object, 'object' | 'array'>();

/** Adds a property, and a schema for each object or array on the way to a nested name. */
export function addProperty(
  node: ObjectSchema,
  keys: KeyPath,
  schema: Dict,
  required: boolean,
): void {
  const [first, ...rest] = keys;
  const key = String(first);
  if (required && !node.required?.includes(key)) (node.required ??= []).push(key);
  if (rest.length === 0) return put(node.properties, key, schema);

  const holder = (get(node.properties, key) as ObjectSchema | undefined) ?? {
    type: 'object',
    properties: {},
    ...(node.additionalProperties !== undefined && {
      additionalProperties: node.additionalProperties,
    }),
  };
  holders.set(holder, typeof rest[0] === 'number' ? 'array' : 'object');
  put(node.properties, key, holder);
  addProperty(holder, rest, schema, required);
}

/** Returns `node`, with each holder whose keys are indexes converted to an array schema. */
export function convertIndexHolders(node: ObjectSchema, scope: SchemaScope): Dict {
  const properties = mapValues(node.properties, (schema) =>
    holders.has(schema as object) ? convertIndexHolders(schema as ObjectSchema, scope) : schema,
  );
  const whole = { ...node, properties };
  return holders.get(node) === 'array' ? listSchema(whole, scope) : whole;
}

/** Converts an object schema whose keys are indexes to a tuple schema. A gap may be null. */
function listSchema(
  { properties, required = [], additionalProperties }: ObjectSchema,
  { target }: SchemaScope,
): Dict {
  const lengthFor = (indexes: string[]) =>
    Math.max(0, ...indexes.map((index) => Number(index) + 1));
  const minItems = lengthFor(required);
  const bounds = { type: 'array', ...(minItems > 0 && { minItems }) };
  // OpenAPI 3.0 has no tuples.
  if (target === 'openapi-3.0') return { ...bounds, items: {} };

  const gap = { type: 'null' };
  const other = additionalProperties === false ? gap : {};
  const items = Array.from({ length: lengthFor(Object.keys(properties)) }, (_, index) => {
    const schema = properties[index];
    if (!schema) return other;
    return required.includes(String(index)) ? schema : { anyOf: [schema, gap] };
  });
  return target === 'draft-2020-12'
    ? { ...bounds, prefixItems: items, items: other }
    : { ...bounds, items, additionalItems: other };
}
