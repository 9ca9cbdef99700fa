import type { Ajv } from 'ajv';
import { isArray, isObject } from '../../support/objects.js';

/** Equal for equal JSON values, whatever the order of their keys. */
function fingerprint(value: unknown): string {
  if (!isObject(value)) return JSON.stringify(value);
  if (isArray(value)) return `[${value.map(fingerprint).join()}]`;
  const members = Object.entries(value).map(([key, item]) => fingerprint(key) + fingerprint(item));
  return `{${members.sort().join()}}`;
}

function among(values: unknown[]) {
  const primitives = new Set(values);
  const objects = new Set(values.filter(isObject).map(fingerprint));
  return (value: unknown) =>
    isObject(value) ? objects.size > 0 && objects.has(fingerprint(value)) : primitives.has(value);
}

const ALLOWED = { errors: false, error: { message: 'must be equal to one of the allowed values' } };

/** Ajv's own comparison calls a `valueOf` or `toString` in the data, and is quadratic for `uniqueItems`. */
export function compareAsJSON(ajv: Ajv): Ajv {
  return ajv
    .removeKeyword('const')
    .removeKeyword('enum')
    .removeKeyword('uniqueItems')
    .addKeyword({ keyword: 'const', ...ALLOWED, compile: (value: unknown) => among([value]) })
    .addKeyword({ keyword: 'enum', schemaType: 'array', ...ALLOWED, compile: among })
    .addKeyword({
      keyword: 'uniqueItems',
      type: 'array',
      errors: false,
      error: { message: 'must not have duplicate items' },
      validate: (wanted: boolean, items: unknown[]) =>
        !wanted || new Set(items.map(fingerprint)).size === items.length,
    });
}
