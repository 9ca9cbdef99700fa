import { type Dict, isObject } from '../../support/objects.js';

export const COMPONENTS = '#/components/schemas/';

/** OpenAPI 3.0 ignores whatever stands beside a `$ref`. */
export function annotated(schema: Dict, annotations: Dict): Dict {
  if (Object.keys(annotations).length === 0) return schema;
  return { ...(schema.$ref ? { allOf: [schema] } : schema), ...annotations };
}

/** The name of the component that a `$ref` leads to. */
export const componentAt = ($ref: unknown) =>
  typeof $ref === 'string' && $ref.startsWith(COMPONENTS)
    ? $ref.slice(COMPONENTS.length)
    : undefined;

/** The names of the components that anything within `value` refers to. */
export function* referencesIn(value: unknown, seen = new Set<object>()): Generator<string> {
  if (!isObject(value) || seen.has(value)) return;
  seen.add(value);
  const name = componentAt(value.$ref);
  if (name) yield name;
  for (const item of Object.values(value)) yield* referencesIn(item, seen);
}
