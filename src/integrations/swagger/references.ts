import { type Dict, isObject } from '../../support/objects.js';

export const COMPONENTS = '#/components/schemas/';

/** OpenAPI 3.0 ignores whatever stands beside a `$ref`. */
export function annotated(schema: Dict, annotations: Dict): Dict {
  if (Object.keys(annotations).length === 0) return schema;
  return { ...(schema.$ref ? { allOf: [schema] } : schema), ...annotations };
}

/** Each object within `value` that refers to a component, with that component's name. */
export function* referencesIn(value: unknown, seen = new Set<object>()): Generator<[Dict, string]> {
  if (!isObject(value) || seen.has(value)) return;
  seen.add(value);
  const { $ref } = value;
  if (typeof $ref === 'string' && $ref.startsWith(COMPONENTS)) {
    yield [value, $ref.slice(COMPONENTS.length)];
  }
  for (const item of Object.values(value)) yield* referencesIn(item, seen);
}
