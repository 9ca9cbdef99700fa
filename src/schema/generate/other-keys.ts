import { isPlain } from '../../support/objects.js';
import { propertiesOf, type Schema } from '../json-schema/schema-index.js';
import { propertyNames } from '../source/fields.js';
import type { ClassNode, FieldNode } from '../source/nodes.js';
import type { Context } from './context.js';
import { partType } from './values.js';

// What `additionalProperties` means for a class.

/** A class's fields, inherited ones too. One that is overridden comes twice. */
export const allFields = ({ base, fields }: ClassNode): FieldNode[] =>
  base ? [...allFields(base), ...fields] : fields;

/** Beside `patternProperties` it speaks of only some keys, and no class can tell which. */
const speaksOfOtherKeys = (schema: Schema) =>
  'additionalProperties' in schema && !schema.patternProperties;

const limitsOtherKeys = ({ additionalProperties: schema }: Schema) =>
  schema !== true && !(isPlain(schema) && Object.keys(schema).length === 0);

function restField(context: Context, owner: ClassNode, schemas: unknown[]): FieldNode {
  const unchecked = new Set<string>();
  const of = partType(context, schemas, { owner, word: 'Value', unchecked });
  const taken = allFields(owner).map(({ key }) => key);
  return {
    key: propertyNames(['extra'], taken)[0]!,
    type: { kind: 'record', of },
    options: { rest: true, optional: true },
    unchecked,
  };
}

/** Refuses the keys that no field takes, or gathers them. `names` are the keys that fields take. */
export function addOtherKeys(context: Context, classNode: ClassNode, names: string[]): void {
  const speakers = context.schemasOf(classNode).filter(speaksOfOtherKeys);
  const inheritsRest = allFields(classNode).some(({ options }) => options.rest);
  // In an allOf, a schema takes its siblings' keys for additional ones too, which few authors mean.
  const isFollowed = (schema: Schema) =>
    Object.keys(propertiesOf(schema)).length === names.length &&
    (!inheritsRest || context.schemasOf(classNode.base!).includes(schema));
  if (!speakers.filter(limitsOtherKeys).every(isFollowed)) {
    classNode.unchecked!.add('additionalProperties');
  }

  if (speakers.length === 0 || inheritsRest) return;
  const schemas = speakers.map(({ additionalProperties }) => additionalProperties);
  if (schemas.includes(false)) classNode.options.unknownKeys = 'error';
  else classNode.fields.push(restField(context, classNode, schemas));
}
