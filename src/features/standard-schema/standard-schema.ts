import { inflateAndWait } from '../../calls/awaiting.js';
import { perform, type Result, resultOf } from '../../calls/perform.js';
import { rootDeflater, rootOf } from '../../calls/root.js';
import { type Settings, settingsOf } from '../../calls/settings.js';
import type { MapperOptions } from '../../catalog/catalog.js';
import { mustBeBoolean } from '../../catalog/option.js';
import { type Issue, refuse } from '../../support/errors.js';
import { define } from '../../support/objects.js';
import type { TypeLike } from '../../types/public.js';
import { jsonSchemaOf, type JSONSchemaOptions } from '../json-schema/json-schema.js';
import { forStructuredOutput } from './structured-output.js';

// The shapes of Standard Schema v1 and Standard JSON Schema, which are met structurally.

export type StandardResult<T> =
  { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

type SchemaWriter = (options: { readonly target: string }) => Record<string, unknown>;

/** A Standard Schema and a Standard JSON Schema. */
export interface StandardSchema<T, Input = unknown> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: 'embody';
    /** Gives a promise only where an asynchronous rule ran. */
    readonly validate: (value: unknown) => StandardResult<T> | Promise<StandardResult<T>>;
    readonly jsonSchema: { readonly input: SchemaWriter; readonly output: SchemaWriter };
    readonly types?: { readonly input: Input; readonly output: T };
  };
}

/** What `Mapper.schema` gives. */
export interface TypeSchema<T> extends StandardSchema<T> {
  /** The same schema, typed as taking `Input`, for a library that types its callers by that. Nothing checks the claim. */
  withInput<Input>(): StandardSchema<T, Input>;
}

const standardResult = <T>(result: Result<T>): StandardResult<T> =>
  result.ok ? { value: result.value } : { issues: result.error.issues };

/** A schema for OpenAPI ends up in a document, where `#` would no longer mean its own root. */
function embeddable(type: TypeLike, options: JSONSchemaOptions, settings: Settings) {
  const schema = jsonSchemaOf(type, options, settings);
  const refersToRoot = () => JSON.stringify(schema).includes('"$ref":"#"');
  if (options.target !== 'openapi-3.0' || !refersToRoot()) return schema;
  const definitions = { at: '#/definitions', into: {} };
  const root = jsonSchemaOf(type, { ...options, definitions }, settings);
  return { allOf: [root], definitions: definitions.into };
}

export type SchemaSide = 'input' | 'output';

/** The options of `schema`. */
export interface SchemaOptions<Side extends SchemaSide = SchemaSide> extends MapperOptions {
  /**
   * With `'output'`, `validate` deflates. Use it for a serializer that sends the result, which would
   * otherwise hold `output: false` fields.
   */
  io?: Side;
  /**
   * For a language model's structured output. Each object of the JSON Schema is closed and lists all
   * its keys, and null stands for a field that is left out.
   */
  structuredOutput?: boolean;
}

const OWN_OPTIONS = { io: {}, structuredOutput: { check: mustBeBoolean } };

export function standardSchemaOf<T>(
  type: TypeLike,
  options: SchemaOptions | undefined,
  base: Settings,
): TypeSchema<T> {
  const settings = settingsOf(base, options, OWN_OPTIONS);
  const side = options?.io ?? 'input';
  if (side !== 'input' && side !== 'output') {
    refuse('The schema', ["io must be 'input' or 'output'"], 'made');
  }
  const isStructured = !!options?.structuredOutput;
  const writer =
    (io: 'input' | 'output'): SchemaWriter =>
    ({ target }) => {
      const asked = { io, target } as JSONSchemaOptions;
      return isStructured
        ? forStructuredOutput(jsonSchemaOf(type, asked, settings, true))
        : embeddable(type, asked, settings);
    };

  const deflate = (value: unknown) =>
    standardResult(
      resultOf(() => perform<T>(rootDeflater(rootOf(type, settings.mode)), value, settings)),
    );

  // Whoever asks a schema takes its answer as final, so no check may wait for a read.
  const readingMode = settings.mode.during({
    force: settings.mode.options.force ?? true,
    ...(isStructured && { nullIsAbsent: true }),
  });

  function inflate(value: unknown) {
    const result = inflateAndWait<T>(rootOf(type, readingMode), value, settings);
    return result instanceof Promise ? result.then(standardResult) : standardResult(result);
  }

  const validate = side === 'output' ? deflate : inflate;
  const jsonSchema = { input: writer('input'), output: writer('output') };
  const schema = { '~standard': { version: 1, vendor: 'embody', validate, jsonSchema } };
  define(schema, 'withInput', () => schema);
  return schema as TypeSchema<T>;
}
