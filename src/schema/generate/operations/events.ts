import {
  propertiesOf,
  requiredOf,
  type Schema,
  type SchemaIndex,
} from '../../json-schema/schema-index.js';

// The schemas of server-sent events. OpenAPI 3.2 types an event's data as a string, whose JSON is under `contentSchema`.

/** True if a schema has the keys of an event itself, and not those of its data. */
export function describesWholeEvent(index: SchemaIndex, schema: Schema): boolean {
  const keys = index.variants([schema]).flatMap((each) => Object.keys(propertiesOf(each)));
  return keys.includes('data') && keys.every((key) => /^(?:data|event|id|retry)$/.test(key));
}

/** Returns the schema of the JSON in a string, if any of these schemas gives one. */
export const contentSchemaOf = (index: SchemaIndex, schemas: Schema[]): Schema | undefined =>
  index.schemas(index.conjuncts(schemas).map(({ contentSchema }) => contentSchema)).at(-1);

/** Builds the schema of an event that fits all of `schemas`, as the client delivers it: with its data parsed. */
function parsedEventOf(index: SchemaIndex, schemas: Schema[]): Schema {
  const properties = ['event', 'id', 'data'].flatMap((key): [string, Schema][] => {
    const own = index.ofProperty(schemas, key);
    const content = key === 'data' && contentSchemaOf(index, own);
    return own.length > 0 ? [[key, content || index.compose({ allOf: own })]] : [];
  });
  const required = index.conjuncts(schemas).flatMap(requiredOf);
  return index.compose({
    type: 'object',
    properties: Object.fromEntries(properties),
    required: required.filter((key) => key !== 'retry'),
  });
}

/** Rewrites the schema of a whole event, so that its data has the type under `contentSchema`. */
export function withParsedData(index: SchemaIndex, schema: Schema): Schema {
  const hasContent = (each: Schema) => contentSchemaOf(index, index.ofProperty([each], 'data'));
  if (!index.variants([schema]).some(hasContent)) return schema;
  const branches = index
    .conjuncts([schema])
    .flatMap(({ oneOf, anyOf }) => index.schemas(oneOf, anyOf));
  if (branches.length === 0) return parsedEventOf(index, [schema]);
  return index.compose({ oneOf: branches.map((each) => parsedEventOf(index, [schema, each])) });
}
