import { narrow } from '../../engine/converter.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { descriptionOf } from '../../metadata/description.js';
import { withTagsTaken } from '../../metadata/key-table.js';
import { cached } from '../../support/cache.js';
import { type Class, type Dict, put } from '../../support/objects.js';
import { flatNames } from '../layout/flatten.js';
import { flattenedClass, flattenedUnion } from '../layout/modes.js';
import { mayOmitDefault } from '../omit-defaults/omittable.js';
import { boundRules } from '../rules/rules.js';
import type { TransparentType } from '../transparent/types.js';
import { keyPolicyOf } from '../unknown-keys/handler.js';
import { annotationsOf } from './annotations.js';
import { addProperty, type ObjectSchema, convertIndexHolders } from './properties.js';
import type { SchemaScope } from './scope.js';

/** For each class, a key per variant (partial, closed), so that each variant is defined once. */
const variants = new WeakMap<BoundClass, Map<string, object>>();

/**
 * Defines a class's schema through `scope.define`, and returns the result, which is usually a
 * `$ref`.
 */
export function classSchema(target: Class, scope: SchemaScope): Dict {
  const { mode, output, partial, tags, isShared } = scope;
  const boundClass = bindClass(target, withTagsTaken(mode, target, tags));
  const closed = !output && !isShared && keyPolicyOf(boundClass) === 'error';
  const ways = cached(variants, boundClass, () => new Map<string, object>());
  const key = cached(ways, JSON.stringify([!!partial, closed && (tags ?? [])]), () => ({}));
  const name = (partial ? 'Partial' : '') + boundClass.name;
  const listsAll = closed || boundClass.fields.some(isRestField);
  const keys = { others: closed ? false : undefined, listsAll };
  return scope.define(key, name, () => objectSchema(boundClass, scope, keys));
}

/** How a class's schema treats the keys that none of its fields reads. */
interface OtherKeys {
  /** The value of `additionalProperties`, or undefined to leave it out. */
  others: boolean | undefined;
  /** True to list the keys that are known but not read, such as tags. */
  listsAll: boolean;
}

/** Returns the object schema of a class's fields. */
export function objectSchema(
  { fields, target, mode }: BoundClass,
  scope: SchemaScope,
  { others, listsAll }: OtherKeys,
): Dict {
  const description = descriptionOf(target);
  const root: ObjectSchema = {
    type: 'object',
    ...(description && { description }),
    properties: {},
  };
  if (others !== undefined) root.additionalProperties = others;
  const tags = scope.tags ?? mode.options.takenKeys ?? [];
  for (const tag of listsAll ? tags : []) addProperty(root, tag, {}, false);
  addFields(root, fields, scope, listsAll);
  const rest = fields.find(isRestField);
  if (rest) addRest(root, rest, scope);
  return convertIndexHolders(root, scope);
}

function addFields(
  root: ObjectSchema,
  fields: readonly BoundField[],
  scope: SchemaScope,
  listsAll: boolean,
): void {
  for (const field of fields.filter((each) => !isRestField(each))) {
    if (!isDescribed(field, scope)) {
      if (listsAll && !scope.output && !scope.lean) addUnread(root, field);
    } else if (field.mode.options.byKey) addField(root, field, scope);
    else if (flattenedClass.get(field)) addFlattened(root, field, scope, listsAll);
    else if (flattenedUnion.get(field)) addFlattenedUnion(root, field, scope, listsAll);
    else addField(root, field, scope);
  }
}

/** True for a `rest` field, except when keys are property names, where it is an ordinary field. */
const isRestField = ({ declared, mode }: BoundField) => !!declared.rest && !mode.options.byKey;

/** True if the field is written, for an output schema, or read, for an input schema. */
const isDescribed = (field: BoundField, { output }: SchemaScope) =>
  output ? field.writes : field.reads;

/** Lists the keys of a field that is not read as `readOnly`, so that they do not count as unknown. */
function addUnread(root: ObjectSchema, field: BoundField): void {
  for (const { keys } of flatNames(field)) addProperty(root, keys, { readOnly: true }, false);
}

/**
 * Adds a flattened class's properties. Unless the field is required, their requirements hold only
 * when one of its keys is present.
 */
function addFlattened(
  root: ObjectSchema,
  field: BoundField,
  scope: SchemaScope,
  listsAll: boolean,
): void {
  const inner: ObjectSchema = { properties: {}, additionalProperties: root.additionalProperties };
  addFields(inner, flattenedClass.get(field)!.fields, { ...scope, partial: false }, listsAll);
  const { properties, required = [], allOf = [] } = inner;
  for (const key of Object.keys(properties)) put(root.properties, key, properties[key]);

  if (isRequiredInSchema(field, scope)) {
    if (required.length > 0) (root.required ??= []).push(...required);
    if (allOf.length > 0) (root.allOf ??= []).push(...allOf);
  } else if (required.length + allOf.length > 0) {
    const isWhole = { allOf: [...required.map((key) => ({ required: [key] })), ...allOf] };
    (root.allOf ??= []).push(orAbsent(field, isWhole));
  }
}

/** Adds the schema of a flattened tagged union, under `allOf`. */
function addFlattenedUnion(
  root: ObjectSchema,
  field: BoundField,
  scope: SchemaScope,
  listsAll: boolean,
): void {
  const keys = field.names[0]!.spread!.keys();
  for (const key of listsAll ? keys : []) addProperty(root, [key], {}, false);
  const schema = scope.schemaOf(field.type, { ...scopeChangesForField(field), isShared: true });
  (root.allOf ??= []).push(isRequiredInSchema(field, scope) ? schema : orAbsent(field, schema));
}

/** Returns a schema that accepts `schema`, or an object with none of the flattened field's keys. */
function orAbsent(field: BoundField, schema: Dict): Dict {
  const hasAny = { anyOf: field.names[0]!.spread!.keys().map((key) => ({ required: [key] })) };
  return { anyOf: [{ not: hasAny }, schema] };
}

/** Describes a `rest` field, as `additionalProperties` and `propertyNames`. */
function addRest(root: ObjectSchema, field: BoundField, scope: SchemaScope): void {
  delete root.additionalProperties;
  if (!isDescribed(field, scope)) return;
  const record = narrow(field.type, {}, scope.mode);
  const { additionalProperties, propertyNames } = scope.schemaOf(
    record,
    scopeChangesForField(field),
  );
  root.additionalProperties = additionalProperties;
  const listed = Object.keys(root.properties);
  if (!propertyNames) return;
  root.propertyNames =
    listed.length > 0 ? { anyOf: [{ enum: listed }, propertyNames] } : propertyNames;
}

/** True if the field's key must be in the input, or for an output schema is always written. */
function isRequiredInSchema(
  field: BoundField,
  { output, partial, overrides }: SchemaScope,
): boolean {
  if (partial || (output && (field.layers.deflater.length > 0 || mayOmitDefault(field))))
    return false;
  const usually = field.required || (output && !field.optional && field.isInput);
  return overrides?.isRequired(field, usually) ?? usually;
}

/** Returns the scope changes for a field's type, which reset what holds only for its class. */
const scopeChangesForField = ({ scope }: BoundField) => ({
  mode: scope.mode,
  tags: undefined,
  isShared: false,
  partial: false,
  coerced: false,
});

/** Adds a property for a field's name and, in a full input schema, for each alias. */
function addField(root: ObjectSchema, field: BoundField, scope: SchemaScope): void {
  const usual = fieldSchema(field, scope);
  const schema = scope.overrides?.field(field, usual) ?? usual;
  const required = isRequiredInSchema(field, scope);
  const names = scope.output || scope.lean ? field.names.slice(0, 1) : field.names;
  for (const keys of names) addProperty(root, keys, schema, required && names.length === 1);
  if (required && names.length > 1) {
    (root.allOf ??= []).push({ anyOf: names.map(([key]) => ({ required: [key] })) });
  }
}

/** Returns the schema of a transparent class's one field, inline, with the class's description. */
export function transparentSchema({ content, parts }: TransparentType, scope: SchemaScope): Dict {
  const schema = fieldSchema(content, scope, parts![0]);
  const description = descriptionOf(content.plan.target);
  return description ? { ...(schema.$ref ? { allOf: [schema] } : schema), description } : schema;
}

/** Returns the schema of a field's type, with its rules and annotations. */
function fieldSchema(field: BoundField, scope: SchemaScope, type = field.type): Dict {
  const typed = scope.schemaOf(type, scopeChangesForField(field));
  const schema = boundRules.get(field)?.annotate(typed, scope) ?? typed;
  const notes = annotationsOf(field, scope);
  if (Object.keys(notes).length === 0) return schema;
  // Older drafts ignore what stands beside a reference.
  return { ...(schema.$ref ? { allOf: [schema] } : schema), ...notes };
}
