import type { Settings } from '../../calls/settings.js';
import { MappingError, typeError } from '../../support/errors.js';
import { excerpt } from '../../support/excerpt.js';
import { wordedError } from '../../support/wording.js';
import { decodeText, isBytes } from './decode.js';
import { parseExactly } from './exact-numbers.js';
import { syntaxError } from './syntax.js';

/**
 * Parses JSON text or bytes into plain values, with a bigint for each integer past 2^53. Throws a
 * `MappingError` for invalid input.
 */
export function parseJSON(input: unknown, settings: Settings): unknown {
  let text: string | undefined;
  try {
    if (typeof input !== 'string' && !isBytes(input)) {
      throw typeError(`expected JSON text or bytes, got ${excerpt(input)}`, 'string', input);
    }
    text = decodeText(input, settings.maxBytes);
    return parseExactly(text, settings);
  } catch (error) {
    const isSyntax = text !== undefined && !(error instanceof MappingError);
    throw wordedError(isSyntax ? syntaxError(text!) : error, settings.messages);
  }
}
