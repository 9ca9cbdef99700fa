import { Ajv, type ErrorObject, type Options, type ValidateFunction } from 'ajv';
import { Ajv2019 } from 'ajv/dist/2019.js';
import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';
import type { Run } from '../../engine/run.js';
import { cached } from '../../support/cache.js';
import { AjvCopy } from './ajv-copy.js';
import { compareExactly } from './exact-keywords.js';
import { refuseSchema } from './load-failure.js';
import { originalOf } from './long-integers.js';
import { regExpOf } from './patterns.js';
import { ROOT_URI, type Schema, type SchemaIndex } from './schema-index.js';

/** Ajv's complaints about a value under one subschema. There are none if it is valid. */
export type Judge = (schema: Schema, value: unknown, run?: Run) => ErrorObject[];

const OPTIONS: Options = {
  // Unknown keywords and formats are allowed by the standard.
  strict: false,
  logger: false,
  ownProperties: true,
  verbose: true,
  // That is done before the schema is restructured.
  validateSchema: false,
  // These two make a large schema compile several times sooner.
  inlineRefs: false,
  code: { optimize: false, regExp: Object.assign((text: string) => regExpOf(text), { code: '' }) },
};

function ajvFor(root: Schema, dialect: string, make: (Dialect: typeof Ajv) => Ajv): Ajv {
  if (/draft-0[67]/.test(dialect)) return make(Ajv);
  if (dialect.includes('2019-09')) return make(Ajv2019);
  const latest = make(Ajv2020);
  return dialect.includes('2020-12') || latest.validateSchema(root) ? latest : make(Ajv);
}

/** What the schema says that it is written in. A bundle may say so only in its parts. */
function dialectOf({ root, locations }: SchemaIndex): string {
  const isDraft7 = ({ $schema, $ref }: Schema) =>
    [$schema, $ref].some((uri) => String(uri).includes('json-schema.org/draft-07'));
  return String(root.$schema ?? ([...locations.keys()].some(isDraft7) ? 'draft-07' : ''));
}

export function judgeOf(index: SchemaIndex): Judge {
  const copy = new AjvCopy(index);
  const dialect = dialectOf(index);
  let running: Run | undefined;
  const ajv = ajvFor(copy.root, dialect, (Dialect) =>
    compareExactly(new Dialect(OPTIONS), (value) => originalOf(value, running)),
  );
  addFormats(ajv);

  function loading<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      return refuseSchema(error, { index, ajv, dialect });
    }
  }

  const validators = new Map<Schema, ValidateFunction>();
  const validatorOf = (schema: Schema) =>
    cached(validators, schema, () => loading(() => ajv.getSchema(copy.uriOf(schema))!));

  loading(() => {
    void ajv.validateSchema(copy.root, true);
    copy.restructure();
    ajv.addSchema(copy.root, ROOT_URI);
  });
  validatorOf(index.root);

  return (schema, value, run) => {
    const validate = validatorOf(schema);
    running = run;
    const isValid = validate(value);
    running = undefined;
    return isValid ? [] : validate.errors!;
  };
}
