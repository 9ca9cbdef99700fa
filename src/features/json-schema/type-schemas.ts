import type { Converter, Kind } from '../../engine/converter.js';
import type { Dict } from '../../support/objects.js';
import type { DateType } from '../../types/date-formats.js';
import type { DateFormat } from '../../types/dates.js';
import { DECIMAL_TEXT } from '../../types/decimal-text.js';
import { NUMBER_KEY } from '../../types/keys.js';
import { DIGITS } from '../../types/numbers.js';
import type { Envelope, TaggedType } from '../tags/cases.js';
import type { TransparentType } from '../transparent/types.js';
import { classSchema, transparentSchema } from './class-schema.js';
import { enumSchema } from './keywords.js';
import { isOpenAPI, type SchemaScope } from './scope.js';
import { envelopeSchema, taggedSchema } from './tag-schemas.js';

const anyOfParts = ({ parts }: Converter, scope: SchemaScope) => ({
  anyOf: parts!.map((part) => scope.schemaOf(part)),
});

const firstPartSchema = ({ parts }: Converter, scope: SchemaScope) => scope.schemaOf(parts![0]!);

/** The schema writer for each kind of type. The compiler checks that none is missing. */
export const TYPE_SCHEMAS: Record<Kind, (type: Converter, scope: SchemaScope) => Dict> = {
  unknown: () => ({}),
  string: () => ({ type: 'string' }),
  boolean: () => ({ type: 'boolean' }),
  number: () => ({ type: 'number' }),
  int: () => ({
    type: 'integer',
    minimum: Number.MIN_SAFE_INTEGER,
    maximum: Number.MAX_SAFE_INTEGER,
  }),
  bigint: exactNumberSchema('integer', DIGITS),
  decimal: exactNumberSchema('number', DECIMAL_TEXT),
  date: dateSchema,
  day: () => ({ type: 'string', format: 'date' }),
  url: () => ({ type: 'string', format: 'uri' }),
  bytes: (_, scope) =>
    isOpenAPI(scope)
      ? { type: 'string', format: 'byte' }
      : { type: 'string', contentEncoding: 'base64' },
  file: (_, scope) =>
    isOpenAPI(scope)
      ? { type: 'string', format: 'binary' }
      : { contentMediaType: 'application/octet-stream' },
  enum: ({ values }, scope) => enumSchema(values!, scope),
  array: (type, scope) => ({ type: 'array', items: firstPartSchema(type, scope) }),
  tuple: tupleSchema,
  record: recordSchema,
  nullable: nullableSchema,
  union: anyOfParts,
  tagged: (type, scope) => taggedSchema(type as TaggedType, scope),
  envelope: (type, scope) => envelopeSchema(type as Envelope, scope),
  coerce: (type, scope) =>
    (scope.output || scope.coerced ? firstPartSchema : anyOfParts)(type, scope),
  wrapper: firstPartSchema,
  transparent: (type, scope) => transparentSchema(type as TransparentType, scope),
  recursive({ forwardsTo }, scope) {
    const type = forwardsTo!();
    return scope.define(type, 'Type', () => scope.schemaOf(type));
  },
  // The class under a mode has its members, and may have coercions around it.
  class: ({ target, members }, scope) =>
    members ? classSchema(target!, scope) : scope.schemaOf(scope.mode.classType(target!)),
  partial: ({ target }, scope) =>
    scope.schemaOf(scope.mode.classType(target!), { partial: true, coerced: true }),
};

/** The furthest that a Date may be from 1970, in milliseconds. */
const MAX_TIME = 8.64e15;

const DATE_SCHEMAS: Record<DateFormat, Dict> = {
  iso: { type: 'string', format: 'date-time' },
  'iso-seconds': { type: 'string', format: 'date-time' },
  date: { type: 'string', format: 'date' },
  sql: { type: 'string' },
  unix: { type: 'number', minimum: -MAX_TIME / 1000, maximum: MAX_TIME / 1000 },
  'unix-ms': { type: 'number', minimum: -MAX_TIME, maximum: MAX_TIME },
};

function dateSchema({ wire, wholeSeconds }: DateType, { output }: SchemaScope): Dict {
  const schema = DATE_SCHEMAS[wire as DateFormat];
  const isInteger = output && wholeSeconds && schema.type === 'number';
  return { ...schema, ...(isInteger && { type: 'integer' }) };
}

/** Returns the schema writer for a number that is read bare or in quotes, and written in one way. */
function exactNumberSchema(type: string, { source }: RegExp) {
  return ({ wire }: Converter, { output }: SchemaScope): Dict => {
    const text = { type: 'string', pattern: source };
    if (!output) return { anyOf: [{ type }, text] };
    return wire === 'number' ? { type } : text;
  };
}

function recordSchema(type: Converter, scope: SchemaScope): Dict {
  // OpenAPI 3.0 cannot describe keys.
  const keys = type.keys && !isOpenAPI(scope) && toKeySchema(scope.schemaOf(type.keys));
  return {
    type: 'object',
    ...(keys && { propertyNames: keys }),
    additionalProperties: firstPartSchema(type, scope),
  };
}

/** Converts a value's schema to that of its text as an object key. */
function toKeySchema(schema: Dict): Dict {
  const text = (keywords: Dict) => ({ type: 'string', ...keywords });
  const members = 'const' in schema ? [schema.const] : (schema.enum as unknown[] | undefined);
  if (members) return text({ enum: [...new Set(members.map(String))] });
  if (schema.anyOf) return { anyOf: (schema.anyOf as Dict[]).map(toKeySchema) };
  if (schema.type === 'boolean') return text({ enum: ['true', 'false'] });
  if (schema.type === 'integer') return text({ pattern: DIGITS.source });
  return schema.type === 'number' ? text({ pattern: NUMBER_KEY.source }) : schema;
}

function tupleSchema({ parts }: Converter, scope: SchemaScope): Dict {
  const items = parts!.map((part) => scope.schemaOf(part));
  const { length } = items;
  const key = scope.target === 'draft-2020-12' ? 'prefixItems' : 'items';
  // OpenAPI 3.0 has no tuples.
  const byPlace = { [key]: isOpenAPI(scope) ? { anyOf: items } : items };
  return { type: 'array', ...(length > 0 && byPlace), minItems: length, maxItems: length };
}

function nullableSchema(type: Converter, scope: SchemaScope): Dict {
  const schema = firstPartSchema(type, scope);
  if (!isOpenAPI(scope)) return { anyOf: [schema, { type: 'null' }] };
  // There, `nullable` counts only beside a `type`, and does not widen an `enum`.
  if (schema.type && !schema.enum) return { ...schema, nullable: true };
  return { anyOf: [schema, { type: 'object', nullable: true, enum: [null] }] };
}
