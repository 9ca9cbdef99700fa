import { type Converter, underTag } from '../../engine/converter.js';
import type { Dict } from '../../support/objects.js';
import {
  contentMode,
  type Envelope,
  mayLackContent,
  tagField,
  type TaggedType,
} from '../tags/cases.js';
import { envelopePolicy } from '../tags/envelope.js';
import { enumSchema } from './keywords.js';
import { addProperty, type ObjectSchema } from './properties.js';
import type { SchemaScope } from './scope.js';

/** Returns a tagged union's schema: a `oneOf` of its members, each with the value of its tag. */
export function taggedSchema(type: TaggedType, scope: SchemaScope): Dict {
  const { tag, cases, byText, fallback } = type;
  const memberSchema = (part: Converter) =>
    scope.schemaOf(part, { tags: underTag(type, scope).tags });
  if (tag.length === 0) return { oneOf: type.parts.map(memberSchema) };

  function branch(part: Converter, name: Dict, isRequired: boolean): Dict {
    const schema: ObjectSchema = { type: 'object', properties: {} };
    // When keys are property names, the tag is under the property of the field that holds it.
    const field = scope.mode.options.byKey && tagField(type, part, scope.mode);
    addProperty(schema, field ? [field.key] : tag, name, isRequired);
    return { ...schema, allOf: [memberSchema(part)] };
  }
  // A key such as 1 or true stands for the number or the boolean as well.
  const tagValuesFor = (name: unknown): unknown[] =>
    byText && /^(-?[1-9]\d*|0|true|false)$/.test(String(name))
      ? [name, JSON.parse(String(name))]
      : [name];
  const tags = (names: unknown[]) => enumSchema(names.flatMap(tagValuesFor), scope);
  const oneOf = [...cases].map(([name, part]) => branch(part, tags([name]), true));
  if (fallback && !scope.lean) {
    // An object or an array is no tag. OpenAPI 3.0 wants `items` beside that type.
    const anyOf = [tags([...cases.keys()]), { type: 'object' }, { type: 'array', items: {} }];
    oneOf.push(branch(fallback, { not: { anyOf } }, false));
  }
  return { oneOf };
}

/** Returns the schema of an object that has its content under one key. */
export function envelopeSchema(envelope: Envelope, scope: SchemaScope): Dict {
  const { mode, output, isShared, tags = [] } = scope;
  const schema: ObjectSchema = { type: 'object', properties: {} };
  if (!isShared && (envelope.isKeyed || !output) && envelopePolicy(envelope, mode) === 'error') {
    schema.additionalProperties = false;
    for (const tag of tags) addProperty(schema, tag, {}, false);
  }
  const mayLack = mayLackContent(envelope, mode);
  if (mayLack && scope.lean) return schema;
  const content = scope.schemaOf(envelope.parts[0], {
    mode: contentMode(mode),
    tags: [],
    isShared: false,
  });
  addProperty(schema, [envelope.contentKey], content, !mayLack);
  return schema;
}
