import { isArray, isJSONPrimitive } from '../../support/objects.js';
import {
  choicesOf,
  subschemasOf,
  type Schema,
  type SchemaIndex,
} from '../json-schema/schema-index.js';
import { namer, pascalCase } from '../names.js';
import type { AliasNode } from '../source/nodes.js';
import { commentOn } from './comments.js';
import { titleOf } from './declaration-names.js';

type Members = NonNullable<AliasNode['namedValues']>;

/** The names that a schema gives its values: in a list beside them, or as the titles of constants. */
export function namedMembersOf(index: SchemaIndex, schema: Schema): Members | undefined {
  const found = listedNames(schema) ?? titledConstants(index, schema);
  const nameFor = namer((name) => name in Object.prototype);
  const members = found.flatMap(({ name, value, ...comments }) => {
    const word = /^[a-z_$][\w$]*$/i.test(name) ? name : pascalCase(name);
    return word && isJSONPrimitive(value) ? { name: nameFor(word), value, ...comments } : [];
  });
  return members.length > 0 ? members : undefined;
}

function listedNames(schema: Schema) {
  const names = schema['x-enum-varnames'] ?? schema['x-enumNames'] ?? schema['x-enum-names'];
  const descriptions = schema['x-enum-descriptions'];
  if (!isArray(names) || !isArray(schema.enum)) return undefined;
  return schema.enum.map((value, at) => ({
    name: titleOf(names[at]),
    value,
    ...commentOn([{ description: isArray(descriptions) && descriptions[at] }]),
  }));
}

function titledConstants(index: SchemaIndex, schema: Schema) {
  const branches = index.schemas(...choicesOf(schema));
  if (!branches.every((branch) => subschemasOf(branch)?.length === 1)) return [];
  return branches.map((branch) => ({
    name: titleOf(branch.title),
    value: subschemasOf(branch)![0],
    ...commentOn([branch]),
  }));
}
