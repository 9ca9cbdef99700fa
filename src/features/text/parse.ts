import type { Settings } from '../../calls/settings.js';
import { mappingError, MappingError } from '../../support/errors.js';
import { excerpt } from '../../support/excerpt.js';
import { decodeText, isBytes } from './decode.js';
import { parseExactly } from './exact-numbers.js';
import { explainSyntax } from './syntax.js';

/** JSON text or bytes as plain values, with a bigint for each integer past 2^53. */
export function parseJSON(input: unknown, settings: Settings): unknown {
  if (typeof input !== 'string' && !isBytes(input)) {
    throw mappingError('type', `expected JSON text or bytes, got ${excerpt(input)}`);
  }
  const text = decodeText(input, settings.maxBytes);
  try {
    return parseExactly(text, settings);
  } catch (error) {
    throw error instanceof MappingError ? error : mappingError('syntax', explainSyntax(text));
  }
}
