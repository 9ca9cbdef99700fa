import { Ajv, type ErrorObject, MissingRefError, type Options, type ValidateFunction } from 'ajv';
import { Ajv2019 } from 'ajv/dist/2019.js';
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import { cached } from '../../support/cache.js';
import { refuse } from '../../support/errors.js';
import { clip, messageOf, quote } from '../../support/excerpt.js';
import { compareAsJSON } from './equality.js';
import { regExpOf, ROOT_URI, type Schema, type SchemaIndex } from './schema-index.js';

/** Ajv's complaints about a value under one subschema. There are none if it is valid. */
export type Judge = (schema: Schema, value: unknown) => ErrorObject[];

const OPTIONS: Options = {
  // Unknown keywords and formats are allowed by the standard.
  strict: false,
  logger: false,
  ownProperties: true,
  verbose: true,
  // These two make a large schema compile several times sooner.
  inlineRefs: false,
  code: { optimize: false, regExp: Object.assign((text: string) => regExpOf(text), { code: '' }) },
};

const make = (Dialect: typeof Ajv) => compareAsJSON(new Dialect(OPTIONS));

function ajvFor(root: Schema, dialect = ''): Ajv {
  if (/draft-0[67]/.test(dialect)) return make(Ajv);
  if (dialect.includes('2019-09')) return make(Ajv2019);
  const latest = make(Ajv2020);
  return dialect.includes('2020-12') || latest.validateSchema(root) ? latest : make(Ajv);
}

function explainFailure(error: unknown, dialect: string): string {
  if (error instanceof MissingRefError) {
    const reference = quote(error.missingRef.replace(/^embody:\/(schema)?/, ''));
    return `the $ref ${reference} leads nowhere, and nothing is fetched. Put its target in $defs`;
  }
  const remedy = /draft-0[34]/.test(dialect) ? 'Convert it to draft-07 or 2020-12' : 'Correct it';
  return `${clip(messageOf(error).replaceAll('data/', '#/'), 400)}. ${remedy}`;
}

export function judgeOf({ root, places }: SchemaIndex): Judge {
  const dialect = String(root.$schema ?? '');
  // Ajv knows each dialect by one exact spelling, and would answer an $async schema with a promise.
  delete root.$schema;
  delete root.$async;
  const ajv = ajvFor(root, dialect || JSON.stringify(root).match(/json-schema.org\/draft-07/)?.[0]);
  addFormats(ajv);
  const validators = new Map<Schema, ValidateFunction>();
  const validatorOf = (schema: Schema) =>
    cached(validators, schema, () =>
      schema === root
        ? ajv.getSchema(ROOT_URI)!
        : ajv.getSchema(base + places.get(schema)!.pointer)!,
    );
  const base = typeof root.$id === 'string' ? root.$id.split('#')[0]! || ROOT_URI : ROOT_URI;
  try {
    ajv.addSchema(root, ROOT_URI);
    validatorOf(root);
  } catch (error) {
    refuse('The schema', [explainFailure(error, dialect)], 'loaded');
  }
  return (schema, value) => {
    const validate = validatorOf(schema);
    return validate(value) ? [] : validate.errors!;
  };
}
