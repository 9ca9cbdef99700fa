import { bindClass } from '../../metadata/bind.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { descriptionOf } from '../../metadata/description.js';
import { cached } from '../../support/cache.js';
import type { KeyPath } from '../../support/key-paths.js';
import { type Class, type Dict, get, put } from '../../support/objects.js';
import { boundRules } from '../rules/rules.js';
import { policyOf } from '../unknown-keys/handler.js';
import { annotationsOf } from './annotations.js';
import type { SchemaScope } from './scope.js';

interface ObjectSchema extends Dict {
  properties: Dict;
  required?: string[];
  allOf?: Dict[];
}

/** A key for each way in which a class is described, so that each is defined once. */
const variants = new WeakMap<BoundClass, Map<string, object>>();

export function classSchema(target: Class, scope: SchemaScope): Dict {
  const { mode, output, partial, tag } = scope;
  const model = bindClass(target, mode);
  const closed = !output && policyOf(model) === 'error';
  const keys = cached(variants, model, () => new Map<string, object>());
  const key = cached(keys, JSON.stringify([!!partial, closed && tag]), () => ({}));
  const name = (partial ? 'Partial' : '') + model.name;
  return scope.define(key, name, () => objectSchema(model, scope, closed));
}

function objectSchema({ fields, target }: BoundClass, scope: SchemaScope, closed: boolean): Dict {
  const description = descriptionOf(target);
  const root: ObjectSchema = {
    type: 'object',
    ...(description && { description }),
    properties: {},
  };
  if (closed) root.additionalProperties = false;
  if (closed && scope.tag !== undefined) addProperty(root, [scope.tag], {}, false);
  for (const field of fields) {
    if (scope.output ? field.writes : field.reads) addField(root, field, scope);
    else if (closed && field.mapped) {
      // A known key that is not read is still no unknown key.
      for (const keys of field.names) addProperty(root, keys, { readOnly: true }, false);
    }
  }
  return root;
}

function addField(root: ObjectSchema, field: BoundField, scope: SchemaScope): void {
  const { output, partial } = scope;
  const schema = fieldSchema(field, scope);
  const isAlwaysWritten = output && !field.optional && field.declared.input !== false;
  const required = !partial && (field.required || isAlwaysWritten);
  const names = output ? field.names.slice(0, 1) : field.names;
  for (const keys of names) addProperty(root, keys, schema, required && names.length === 1);
  if (required && names.length > 1) {
    (root.allOf ??= []).push({ anyOf: names.map(([key]) => ({ required: [key] })) });
  }
}

function fieldSchema(field: BoundField, scope: SchemaScope): Dict {
  const typed = scope.schemaOf(field.type, { tag: undefined, partial: false, coerced: false });
  const schema = boundRules.get(field)?.annotate(typed, scope.target) ?? typed;
  const notes = annotationsOf(field, scope);
  if (Object.keys(notes).length === 0) return schema;
  // Older drafts ignore what stands beside a reference.
  return { ...(schema.$ref ? { allOf: [schema] } : schema), ...notes };
}

/** Adds a property, and an object for each key on the way to a nested name. */
function addProperty(node: ObjectSchema, keys: KeyPath, schema: Dict, required: boolean): void {
  const [key, ...rest] = keys as [string, ...string[]];
  if (required && !node.required?.includes(key)) (node.required ??= []).push(key);
  if (rest.length === 0) return put(node.properties, key, schema);
  const holder = (get(node.properties, key) as ObjectSchema | undefined) ?? {
    type: 'object',
    properties: {},
    ...(node.additionalProperties === false && { additionalProperties: false }),
  };
  put(node.properties, key, holder);
  addProperty(holder, rest, schema, required);
}
