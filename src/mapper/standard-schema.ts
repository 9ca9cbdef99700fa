import type { Issue } from '../support/errors.js';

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
