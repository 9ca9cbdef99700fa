import { inflateAndWait } from '../../calls/awaiting.js';
import type { Result } from '../../calls/perform.js';
import { rootOf } from '../../calls/root.js';
import type { Settings } from '../../calls/settings.js';
import type { Issue } from '../../support/errors.js';
import type { TypeLike } from '../../types/public.js';
import { jsonSchemaOf, type JSONSchemaOptions } from '../json-schema/json-schema.js';

// The shapes of Standard Schema v1 and Standard JSON Schema, which are met structurally.

export type StandardResult<T> =
  { readonly value: T; readonly issues?: undefined } | { readonly issues: readonly Issue[] };

type SchemaWriter = (options: { readonly target: string }) => Record<string, unknown>;

export interface StandardSchema<T> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: 'embody';
    /** Gives a promise only where an asynchronous rule ran. */
    readonly validate: (value: unknown) => StandardResult<T> | Promise<StandardResult<T>>;
    readonly jsonSchema: { readonly input: SchemaWriter; readonly output: SchemaWriter };
    readonly types?: { readonly input: unknown; readonly output: T };
  };
}

const standardResult = <T>(result: Result<T>): StandardResult<T> =>
  result.ok ? { value: result.value } : { issues: result.error.issues };

export function standardSchemaOf<T>(type: TypeLike, settings: Settings): StandardSchema<T> {
  const writer =
    (io: 'input' | 'output'): SchemaWriter =>
    ({ target }) =>
      jsonSchemaOf(type, { io, target } as JSONSchemaOptions, settings);

  function validate(value: unknown) {
    const result = inflateAndWait<T>(rootOf(type, settings.mode), value, settings);
    return result instanceof Promise ? result.then(standardResult) : standardResult(result);
  }

  const jsonSchema = { input: writer('input'), output: writer('output') };
  return { '~standard': { version: 1, vendor: 'embody', validate, jsonSchema } };
}
