import { decodeText, isBytes } from '../../features/text/decode.js';
import { defaults } from '../../calls/settings.js';
import { resultOf } from '../../calls/perform.js';
import { Mapper } from '../../mapper/mapper.js';
import { deepCopy } from '../../support/clone.js';
import { refuse } from '../../support/errors.js';
import { excerpt } from '../../support/excerpt.js';
import { isPlain } from '../../support/objects.js';
import * as t from '../../types/t.js';
import { readDocument } from '../document.js';
import type { Schema } from './schema-index.js';

function parseSchemaSource(source: unknown): unknown {
  if (typeof source === 'string' || isBytes(source)) {
    // YAML's parser reads JSON too, but takes seconds over a large document.
    const text = decodeText(source, defaults.maxBytes);
    if (text.split(/[\r\n]/).every((line) => /^\s*(?:#|$)/.test(line)))
      refuse('The schema', [`the file is empty${text.trim() && ', but for comments'}`], 'loaded');
    const json = resultOf(() => Mapper.parse(t.unknown, text));
    if (json.ok) return json.value;
  }
  // Our own copy, in which no object stands in two places.
  return deepCopy(readDocument(source, { exactIntegers: true }).value);
}

/** A schema or an OpenAPI document, from JSON or YAML text, bytes or a value. */
export function readSchema(source: unknown): Schema {
  const value = parseSchemaSource(source);
  if (typeof value === 'boolean') return value ? {} : { not: {} };
  if (!isPlain(value)) {
    const problem = `expected an object, got ${excerpt(value)}. Pass the schema or its text`;
    refuse('The schema', [problem], 'loaded');
  }
  return value as Schema;
}
