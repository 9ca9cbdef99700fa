import type { Dict } from '../../support/objects.js';
import { isOpenAPI, type SchemaScope } from './scope.js';

/** OpenAPI 3.0, and many tools, want `items` on every array. */
export const withItems = (schema: Dict): Dict =>
  schema.type === 'array' && !schema.items && !schema.prefixItems
    ? { ...schema, items: {} }
    : schema;

const unconstrained = new WeakSet<Dict>();

/** The schema of what a user's function writes: any value, or none. No rule holds for it. */
export function unconstrainedSchema(): Dict {
  const schema = {};
  unconstrained.add(schema);
  return schema;
}

export const isUnconstrained = (schema: Dict): boolean => unconstrained.has(schema);

export function enumSchema(values: unknown[], scope: SchemaScope): Dict {
  const members = [...new Set(values)];
  const [kind, other] = new Set(values.map((value) => typeof value));
  const typed = !other && kind !== 'object' && { type: kind };
  const isConstant = members.length === 1 && !isOpenAPI(scope);
  return { ...typed, ...(isConstant ? { const: members[0] } : { enum: members }) };
}
