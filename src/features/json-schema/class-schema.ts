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
import { policyOf } from '../unknown-keys/handler.js';
import { annotationsOf } from './annotations.js';
import { addProperty, type ObjectSchema, withLists } from './properties.js';
import type { SchemaScope } from './scope.js';

/** A key for each way in which a class is described, so that each is defined once. */
const variants = new WeakMap<BoundClass, Map<string, object>>();

export function classSchema(target: Class, scope: SchemaScope): Dict {
  const { mode, output, partial, tags, isShared } = scope;
  const boundClass = bindClass(target, withTagsTaken(mode, target, tags));
  const closed = !output && !isShared && policyOf(boundClass) === 'error';
  const ways = cached(variants, boundClass, () => new Map<string, object>());
  const key = cached(ways, JSON.stringify([!!partial, closed && (tags ?? [])]), () => ({}));
  const name = (partial ? 'Partial' : '') + boundClass.name;
  const listsAll = closed || boundClass.fields.some(isRest);
  const keys = { others: closed ? false : undefined, listsAll };
  return scope.define(key, name, () => objectSchema(boundClass, scope, keys));
}

/** What a class's schema says of the keys that no field of it reads. */
interface OtherKeys {
  /** Whether it may have unknown keys, if the schema is to say. */
  others: boolean | undefined;
  /** It lists the keys that are known all the same, such as tags. */
  listsAll: boolean;
}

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
  const rest = fields.find(isRest);
  if (rest) addRest(root, rest, scope);
  return withLists(root, scope);
}

function addFields(
  root: ObjectSchema,
  fields: readonly BoundField[],
  scope: SchemaScope,
  listsAll: boolean,
): void {
  for (const field of fields.filter((each) => !isRest(each))) {
    if (!isDescribed(field, scope)) {
      if (listsAll && !scope.output && !scope.lean) addUnread(root, field);
    } else if (field.mode.options.byKey) addField(root, field, scope);
    else if (flattenedClass.get(field)) addFlattened(root, field, scope, listsAll);
    else if (flattenedUnion.get(field)) addUnion(root, field, scope, listsAll);
    else addField(root, field, scope);
  }
}

/** By property names, a rest field is like any other, as a flattened one is. */
const isRest = ({ declared, mode }: BoundField) => !!declared.rest && !mode.options.byKey;

const isDescribed = (field: BoundField, { output }: SchemaScope) =>
  output ? field.writes : field.reads;

/** A known key that is not read is still no unknown key. */
function addUnread(root: ObjectSchema, field: BoundField): void {
  for (const { keys } of flatNames(field)) addProperty(root, keys, { readOnly: true }, false);
}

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

  if (isRequired(field, scope)) {
    if (required.length > 0) (root.required ??= []).push(...required);
    if (allOf.length > 0) (root.allOf ??= []).push(...allOf);
  } else if (required.length + allOf.length > 0) {
    const isWhole = { allOf: [...required.map((key) => ({ required: [key] })), ...allOf] };
    (root.allOf ??= []).push(orAbsent(field, isWhole));
  }
}

function addUnion(
  root: ObjectSchema,
  field: BoundField,
  scope: SchemaScope,
  listsAll: boolean,
): void {
  const keys = field.names[0]!.spread!.keys();
  for (const key of listsAll ? keys : []) addProperty(root, [key], {}, false);
  const schema = scope.schemaOf(field.type, { ...outside(field), isShared: true });
  (root.allOf ??= []).push(isRequired(field, scope) ? schema : orAbsent(field, schema));
}

/** `schema`, unless the object has none of a flattened field's keys. */
function orAbsent(field: BoundField, schema: Dict): Dict {
  const hasAny = { anyOf: field.names[0]!.spread!.keys().map((key) => ({ required: [key] })) };
  return { anyOf: [{ not: hasAny }, schema] };
}

function addRest(root: ObjectSchema, field: BoundField, scope: SchemaScope): void {
  delete root.additionalProperties;
  if (!isDescribed(field, scope)) return;
  const record = narrow(field.type, {}, scope.mode);
  const { additionalProperties, propertyNames } = scope.schemaOf(record, outside(field));
  root.additionalProperties = additionalProperties;
  const listed = Object.keys(root.properties);
  if (!propertyNames) return;
  root.propertyNames =
    listed.length > 0 ? { anyOf: [{ enum: listed }, propertyNames] } : propertyNames;
}

function isRequired(field: BoundField, { output, partial, overrides }: SchemaScope): boolean {
  if (partial || (output && (field.layers.deflater.length > 0 || mayOmitDefault(field))))
    return false;
  const usually = field.required || (output && !field.optional && field.isInput);
  return overrides?.isRequired(field, usually) ?? usually;
}

/** What holds of a class does not hold within its fields. */
const outside = ({ scope }: BoundField) => ({
  mode: scope.mode,
  tags: undefined,
  isShared: false,
  partial: false,
  coerced: false,
});

function addField(root: ObjectSchema, field: BoundField, scope: SchemaScope): void {
  const usual = fieldSchema(field, scope);
  const schema = scope.overrides?.field(field, usual) ?? usual;
  const required = isRequired(field, scope);
  const names = scope.output || scope.lean ? field.names.slice(0, 1) : field.names;
  for (const keys of names) addProperty(root, keys, schema, required && names.length === 1);
  if (required && names.length > 1) {
    (root.allOf ??= []).push({ anyOf: names.map(([key]) => ({ required: [key] })) });
  }
}

/** A transparent class is described in place, as its one field is. */
export function transparentSchema({ content, parts }: TransparentType, scope: SchemaScope): Dict {
  const schema = fieldSchema(content, scope, parts![0]);
  const description = descriptionOf(content.plan.target);
  return description ? { ...(schema.$ref ? { allOf: [schema] } : schema), description } : schema;
}

function fieldSchema(field: BoundField, scope: SchemaScope, type = field.type): Dict {
  const typed = scope.schemaOf(type, outside(field));
  const schema = boundRules.get(field)?.annotate(typed, scope) ?? typed;
  const notes = annotationsOf(field, scope);
  if (Object.keys(notes).length === 0) return schema;
  // Older drafts ignore what stands beside a reference.
  return { ...(schema.$ref ? { allOf: [schema] } : schema), ...notes };
}
