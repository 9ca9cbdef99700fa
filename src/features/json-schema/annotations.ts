import { perform } from '../../calls/perform.js';
import { defaults } from '../../calls/settings.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { type Dict, isJSONPrimitive } from '../../support/objects.js';
import { treeWalker, visitJSON } from '../../types/tree-walker.js';
import type { SchemaScope } from './scope.js';

/** Returns a field's annotation keywords: `description`, `default`, `examples` and `deprecated`. */
export function annotationsOf(field: BoundField, { output, partial, target }: SchemaScope): Dict {
  const { description, example, deprecated, default: fallback } = field.declared;
  const notes: Dict = {};
  if (description) notes.description = description;
  const isUsed = !output && !partial && !field.mustBeSent;
  if (isUsed && !field.secret && isJSONPrimitive(fallback)) notes.default = fallback;
  if (example !== undefined) {
    if (target === 'openapi-3.0') notes.example = exampleOf(field);
    else notes.examples = [exampleOf(field)];
  }
  if (deprecated) notes.deprecated = true;
  return notes;
}

/**
 * Returns a field's example as JSON. It may have been given as a value of the field, such as a
 * Date.
 */
function exampleOf(field: BoundField): unknown {
  const { example } = field.declared;
  const json = field.type.is(example)
    ? perform(field.step('deflater'), example, defaults)
    : example;
  return perform(copyForSchema, json, defaults);
}

/** Deep-copies JSON with bigints as strings, so that `JSON.stringify` can serialize the schema. */
const copyForSchema = /* @__PURE__ */ treeWalker(
  (value, run, depth) => (typeof value === 'bigint' ? String(value) : visitJSON(value, run, depth)),
  true,
);
