import { generateClasses } from 'embody/schema';
import { run } from './compile';

// Builders of small OpenAPI documents.

export const string = { type: 'string' };
export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
export const object = (properties, ...required) => ({ type: 'object', properties, required });
export const json = (schema) => ({ content: { 'application/json': { schema } } });

/** Generates a client and loads it. The result has its exports beside `source` and `warnings`. */
export function clientFor(document: object, options = {}): any {
  const version = 'swagger' in document ? {} : { openapi: '3.2.0' };
  const generated = generateClasses({ ...version, ...document }, { client: true, ...options });
  return { ...generated, ...run(generated.source) };
}

/** The same for a document with one operation, `work`. */
export const clientForOperation = (operation: object, rest = {}, path = '/'): any =>
  clientFor({ paths: { [path]: { post: { operationId: 'work', ...operation } } }, ...rest });
