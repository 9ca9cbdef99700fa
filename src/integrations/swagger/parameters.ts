import { annotated, type Class, type Dict, isArray, isObject, same } from '../../internal.js';
import { propertyNamed } from './markers.js';
import type { ObjectSchema } from './overrides.js';

export interface Parameter extends Dict {
  name: string;
  in: string;
  schema?: Dict;
}

/** The operations of a document that have parameters. */
export const operationsIn = ({ paths, webhooks }: Dict) =>
  [paths, webhooks]
    .flatMap(valuesOf)
    .flatMap((item) => [...valuesOf(item), ...valuesOf(item.additionalOperations)])
    .filter((each): each is { parameters: Parameter[] } => isArray(each.parameters));

const valuesOf = (holder: unknown) =>
  isObject(holder) ? Object.values(holder).filter(isObject) : [];

/** What a parameter says itself, where a property has it in its schema. */
const BESIDE_SCHEMA = ['description', 'deprecated', 'example', 'examples', 'style', 'explode'];

/**
 * Puts a parameter for each of a class's properties in place of its marker, and of those that Nest
 * made of its `@ApiProperty`s. `describe` gives the class's schema, from the one that these imply.
 */
export function expandMarker(
  parameters: Parameter[],
  marker: Parameter,
  target: Class,
  describe: (nests: ObjectSchema) => ObjectSchema,
): Parameter[] {
  const neighbours = parameters.filter((each) => each.in === marker.in && each !== marker);
  const derived = neighbours.filter(({ name }) => propertyNamed(target, name) !== undefined);
  const { properties = {}, required } = describe({
    properties: Object.fromEntries(derived.map((each) => [each.name, asProperty(each)])),
    required: derived.filter((each) => each.required).map(({ name }) => name),
  });
  // `@ApiQuery` and `@ApiParam` win.
  const stated = neighbours.filter((each) => !derived.includes(each)).map(({ name }) => name);
  const expanded = Object.entries(properties)
    .filter(([name, schema]) => !schema.readOnly && !stated.includes(name))
    .map(([name, schema]) => [name, withoutNull(schema)] as const)
    .map(([name, schema]) => ({
      name,
      in: marker.in,
      required: marker.in === 'path' || !!required?.includes(name),
      ...(marker.in === 'query' && isKeyed(schema) && { style: 'deepObject', explode: true }),
      ...asParameter(schema),
    }));
  return parameters
    .filter((each) => !derived.includes(each))
    .flatMap((each) => (each === marker ? expanded : [each]));
}

/** A URL cannot hold null, and Swagger's page offers no choices for a value of several types. */
function withoutNull(schema: Dict): Dict {
  const { anyOf, ...others } = schema;
  if (!isArray(anyOf)) return schema;
  const isNull = ({ type, enum: values }: Dict) => type === 'null' || same(values, [null]);
  const [only, ...more] = (anyOf as Dict[]).filter((each) => !isNull(each));
  return only && more.length === 0 ? annotated(only, others) : schema;
}

function split(object: Dict): [beside: Dict, others: Dict] {
  const entries = Object.entries(object);
  const isBeside = ([key]: [string, unknown]) => BESIDE_SCHEMA.includes(key);
  const others = entries.filter((entry) => !isBeside(entry));
  return [Object.fromEntries(entries.filter(isBeside)), Object.fromEntries(others)];
}

const asProperty = (parameter: Parameter): Dict => ({
  ...parameter.schema,
  ...split(parameter)[0],
});

function asParameter(property: Dict): Dict {
  const [beside, schema] = split(property);
  // A schema's examples are a list, and a parameter's are named.
  if (isArray(beside.examples)) {
    schema.examples = beside.examples;
    delete beside.examples;
  }
  return { ...beside, schema };
}

const isKeyed = (schema: Dict): boolean =>
  schema.type === 'object' ||
  '$ref' in schema ||
  (isArray(schema.allOf) && schema.allOf.some((part) => isKeyed(part as Dict)));
