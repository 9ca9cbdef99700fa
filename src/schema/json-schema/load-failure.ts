import { type Ajv, MissingRefError } from 'ajv';
import { DefinitionError, refuse } from '../../support/errors.js';
import { clip, messageOf } from '../../support/excerpt.js';
import { isArray, isPlain, mapValues } from '../../support/objects.js';
import { AjvCopy } from './ajv-copy.js';
import { danglingRef, type Schema, SchemaIndex } from './schema-index.js';

// Ajv seldom says where a schema is wrong, so the place is searched for once it has failed.

interface Attempt {
  index: SchemaIndex;
  ajv: Ajv;
  dialect: string;
}

export function refuseSchema(error: unknown, attempt: Attempt): never {
  if (!(error instanceof DefinitionError))
    refuse('The schema', [explainLoadError(error, attempt)], 'loaded');
  throw error;
}

function explainLoadError(error: unknown, { index, ajv, dialect }: Attempt): string {
  const schemas = [...index.locations.keys()];
  if (error instanceof MissingRefError) {
    const dangling = schemas.filter((each) => each.$ref && index.target(each) === undefined);
    const culprit =
      dangling.find(({ $ref }) => error.missingRef.endsWith(String($ref))) ?? dangling[0];
    const problem = danglingRef(culprit?.$ref ?? error.missingRef, 'Put its target in $defs');
    return index.locate(culprit, problem);
  }
  const remedy = /draft-0[34]/.test(dialect) ? 'Convert it to draft-07 or 2020-12' : 'Correct it';
  const message = messageOf(error);
  const problem = `${clip(message.replaceAll('data/', '#/'), 400)}. ${remedy}`;
  if (message.startsWith('schema is invalid')) return problem;
  const culprit =
    schemas.find((each) => failureOf(each, index, ajv) === message) ??
    schemas.findLast(({ $id, $anchor }) => message.includes(`${String($id ?? $anchor)}" resolves`));
  return index.locate(culprit, problem);
}

/** Why a schema's own keywords do not compile, with its subschemas and references left out. */
function failureOf(schema: Schema, index: SchemaIndex, ajv: Ajv): string | undefined {
  function alone(value: unknown, key?: string): unknown {
    if (key === '$ref' || key === '$id') return undefined;
    if (index.locations.has(value as Schema)) return { minLength: 0 };
    if (isArray(value)) return value.map((item) => alone(item));
    return isPlain(value) ? mapValues(value, (item) => alone(item)) : value;
  }
  try {
    ajv.compile(new AjvCopy(new SchemaIndex(mapValues(schema, alone))).root);
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}
