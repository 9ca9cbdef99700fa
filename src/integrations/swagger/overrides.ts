import { annotated, type Class, type Dict, isModel } from '../../internal.js';
import { isHiddenFromSwagger, propertyNamed, writtenOn } from './markers.js';

export interface ObjectSchema extends Dict {
  properties?: Record<string, Dict>;
  required?: string[];
}

/** With one of these, `@ApiProperty` says what the value is. */
const SHAPE = ['type', 'isArray', 'items', 'enum', 'oneOf', 'anyOf', 'allOf', 'properties'];

/** These hold whatever the value is. */
const NOTES = ['description', 'example', 'deprecated'];

const pick = (schema: Dict, keywords: string[]): Dict =>
  Object.fromEntries(
    Object.entries(schema).filter(([key, value]) => keywords.includes(key) && value !== undefined),
  );

export const hasShape = (schema: Dict): boolean =>
  [...SHAPE, '$ref'].some((keyword) => keyword in schema);

function mergeProperty(ours: Dict | undefined, nests: Dict, options: Dict | undefined): Dict {
  if (!ours) return nests;
  // A field with only `@Expose` takes any value, so what Nest knows of its type is worth more.
  if (!hasShape(ours) && hasShape(nests))
    return annotated(nests, { ...ours, ...pick(nests, NOTES) });
  // Nest's CLI plugin only guesses at types, but it does read comments.
  if (!options) return annotated(ours, { ...pick(nests, NOTES), ...pick(ours, NOTES) });
  if (!SHAPE.some((keyword) => keyword in options)) {
    return annotated(ours, pick(nests, [...NOTES, ...Object.keys(options)]));
  }
  const kept = pick(
    ours,
    [...NOTES, 'readOnly', 'writeOnly'].filter((key) => !(key in nests)),
  );
  return annotated(nests, kept);
}

/**
 * Our schema of a class, with what Nest's decorators say of it laid over. `nests` is what Nest wrote
 * for the class, and `keys` gives each field's JSON key.
 */
export function withOverrides(
  target: Class,
  ours: ObjectSchema,
  nests: ObjectSchema,
  keys: Map<string, string | undefined>,
): ObjectSchema {
  if (!ours.properties) return ours;
  const properties = new Map(Object.entries(ours.properties));
  const required = new Set(ours.required);
  for (const [name, schema] of Object.entries(nests.properties ?? {})) {
    const key = propertyNamed(target, name);
    if (key === undefined) continue;
    const options = writtenOn(target).get(key);
    const jsonKey = keys.get(key);
    // A property that the mapper neither reads nor writes is listed only if the program insists.
    if (jsonKey === undefined && !options && (isModel(target) || keys.has(key))) continue;
    const shown = (options?.name as string | undefined) ?? jsonKey ?? name;
    const merged = mergeProperty(properties.get(jsonKey!), schema, options);
    const isOurs = jsonKey !== undefined && typeof options?.required !== 'boolean';
    const isRequired = isOurs ? required.has(jsonKey) : nests.required?.includes(name);
    if (jsonKey !== shown) properties.delete(jsonKey!);
    properties.set(shown, merged);
    if (isRequired) required.add(shown);
    else required.delete(shown);
  }
  for (const [key, jsonKey] of keys)
    if (isHiddenFromSwagger(target, key)) properties.delete(jsonKey!);

  const schema: ObjectSchema = { ...ours, ...nests, properties: Object.fromEntries(properties) };
  schema.required = [...required].filter((name) => properties.has(name));
  if (schema.required.length === 0) delete schema.required;
  return schema;
}
