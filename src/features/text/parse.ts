import type { Settings } from '../../calls/settings.js';
import { Run } from '../../engine/run.js';
import { mappingError } from '../../support/errors.js';
import { excerpt } from '../../support/excerpt.js';
import { bareNumbers } from '../../types/bare-numbers.js';
import { decodeText, isBytes } from './decode.js';
import { mayHoldSpelling, mayHoldLongInteger, parseExactly } from './exact-numbers.js';
import { explainSyntax } from './syntax.js';

/** JSON text or bytes as plain values, with a bigint for each integer past 2^53. */
export function parseJSON(input: unknown, settings: Settings): unknown {
  if (typeof input !== 'string' && !isBytes(input)) {
    throw mappingError('type', `expected JSON text or bytes, got ${excerpt(input)}`);
  }
  const text = decodeText(input, settings.maxBytes);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw mappingError('syntax', explainSyntax(text));
  }
  return withExactNumbers(json, text, settings);
}

/** What `JSON.parse` made of `text`, with its long integers and spellings put right. */
export function withExactNumbers(json: unknown, text: string, settings: Settings): unknown {
  const keepsSpellings =
    !!settings.mode.options.lossless || (!!bareNumbers.get(settings) && mayHoldSpelling(text));
  if (!keepsSpellings && !mayHoldLongInteger(text)) return json;
  const run = new Run(settings);
  return run.finish(parseExactly(text, run, keepsSpellings) ?? json);
}
