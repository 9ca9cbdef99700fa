import type { Dict } from '../../support/objects.js';
import { isOpenAPI, type SchemaScope } from './scope.js';

/** Adds `items: {}` to an array schema that has none, since OpenAPI 3.0 and many tools require it. */
export const withItems = (schema: Dict): Dict =>
  schema.type === 'array' && !schema.items && !schema.prefixItems
    ? { ...schema, items: {} }
    : schema;

const unconstrained = new WeakSet<Dict>();

/**
 * Returns an empty schema for the output of a user's function, marked so that no rule is added to
 * it.
 */
export function unconstrainedSchema(): Dict {
  const schema = {};
  unconstrained.add(schema);
  return schema;
}

/** True if `unconstrainedSchema` made this schema. */
export const isUnconstrained = (schema: Dict): boolean => unconstrained.has(schema);

/** Returns the `enum` or `const` schema for these values, with `type` if they all share one. */
export function enumSchema(values: unknown[], scope: SchemaScope): Dict {
  const members = [...new Set(values)];
  const [kind, other] = new Set(values.map((value) => typeof value));
  const typed = !other && kind !== 'object' && { type: kind };
  const isConstant = members.length === 1 && !isOpenAPI(scope);
  return { ...typed, ...(isConstant ? { const: members[0] } : { enum: members }) };
}
