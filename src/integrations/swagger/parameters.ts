import { annotated, type Class, type Dict, isArray, isObject, same } from '../../internal.js';
import { propertyNamed } from './markers.js';
import { hasShape, type ObjectSchema } from './overrides.js';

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
  componentOf: (reference: unknown) => Dict | undefined,
): Parameter[] {
  const neighbours = parameters.filter((each) => each.in === marker.in && each !== marker);
  const derived = neighbours.filter(({ name }) => propertyNamed(target, name) !== undefined);
  const { properties = {}, required } = describe({
    properties: Object.fromEntries(derived.map((each) => [each.name, asProperty(each)])),
    required: derived.filter((each) => each.required).map(({ name }) => name),
  });
  // `@ApiQuery` and `@ApiParam` win, in what they say.
  const stated = neighbours.filter((each) => !derived.includes(each));
  for (const parameter of stated.filter(
    ({ name, schema }) => properties[name] && !hasShape(schema ?? {}),
  )) {
    const ours = asParameter(schemaWithoutNull(properties[parameter.name]!));
    Object.assign(parameter, {
      ...ours,
      ...parameter,
      schema: annotated(ours.schema as Dict, parameter.schema ?? {}),
    });
  }
  const expanded = Object.entries(properties)
    .filter(([name, schema]) => !schema.readOnly && !stated.some((each) => each.name === name))
    .map(([name, schema]) => [name, schemaWithoutNull(schema)] as const)
    .map(([name, schema]) => ({
      name,
      in: marker.in,
      required: marker.in === 'path' || !!required?.includes(name),
      ...(marker.in === 'query' &&
        isKeyed(schema, componentOf) && { style: 'deepObject', explode: true }),
      ...asParameter(schema),
    }));
  return parameters
    .filter((each) => !derived.includes(each))
    .flatMap((each) => (each === marker ? expanded : [each]));
}

/** A URL cannot hold null, and Swagger's page offers no choices for a value of several types. */
function schemaWithoutNull(schema: Dict): Dict {
  const { anyOf, ...others } = schema;
  if (!isArray(anyOf)) return schema;
  const isNull = ({ type, enum: values }: Dict) => type === 'null' || same(values, [null]);
  const [only, ...more] = (anyOf as Dict[]).filter((each) => !isNull(each));
  return only && more.length === 0 ? annotated(only, others) : schema;
}

function splitKeywords(object: Dict): [beside: Dict, others: Dict] {
  const entries = Object.entries(object);
  const isBeside = ([key]: [string, unknown]) => BESIDE_SCHEMA.includes(key);
  const others = entries.filter((entry) => !isBeside(entry));
  return [Object.fromEntries(entries.filter(isBeside)), Object.fromEntries(others)];
}

const asProperty = (parameter: Parameter): Dict => ({
  ...parameter.schema,
  ...splitKeywords(parameter)[0],
});

function asParameter(property: Dict): Dict {
  const [beside, schema] = splitKeywords(property);
  // A schema's examples are a list, and a parameter's are named.
  if (isArray(beside.examples)) {
    schema.examples = beside.examples;
    delete beside.examples;
  }
  return { ...beside, schema };
}

/** A `$ref` may also lead to an enum, under `enumName`. */
function isKeyed(schema: Dict, componentOf: (reference: unknown) => Dict | undefined): boolean {
  const inner = [componentOf(schema.$ref) ?? [], schema.allOf ?? []].flat() as Dict[];
  return schema.type === 'object' || inner.some((part) => isKeyed(part, componentOf));
}
