import { perform } from '../../calls/perform.js';
import { defaults } from '../../calls/settings.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { type Dict, isJSONPrimitive } from '../../support/objects.js';
import { treeWalker, visitJSON } from '../../types/tree-walker.js';
import type { SchemaScope } from './scope.js';

/** The keywords that tell of a field, and check nothing. */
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

/** An example may be given as JSON, or as a value of the field, such as a Date. */
function exampleOf(field: BoundField): unknown {
  const { example } = field.declared;
  const json = field.type.is(example)
    ? perform(field.step('deflater'), example, defaults)
    : example;
  return perform(copyForSchema, json, defaults);
}

/** `JSON.stringify` must be able to write a schema, so a bigint goes in quotes. */
const copyForSchema = /* @__PURE__ */ treeWalker(
  (value, run, depth) => (typeof value === 'bigint' ? String(value) : visitJSON(value, run, depth)),
  true,
);
