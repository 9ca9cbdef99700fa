import { resultOf } from '../calls/perform.js';
import { defaults } from '../calls/settings.js';
import { ArraySplitter } from '../features/stream/array-splitter.js';
import { parseItem } from '../features/stream/items.js';
import { LineSplitter } from '../features/stream/line-splitter.js';
import { SequenceSplitter } from '../features/stream/sequence-splitter.js';
import {
  joinAsArray,
  splitIntoBatches,
  splitByFirstCharacter,
  type Item,
} from '../features/stream/splitter.js';
import { NOT_JSON_BUT_YAML } from '../features/text/syntax.js';
import { Mapper } from '../mapper/mapper.js';
import { formatIssue, MappingError } from '../support/errors.js';
import * as t from '../types/t.js';
import { open } from './input.js';
import { LinesOrSequence } from './lines-or-sequence.js';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  Z_BUF_ERROR: 'the gzip file is cut off',
  Z_DATA_ERROR: 'the gzip file is damaged',
};

/** One line on why a file could not be read or written. */
export function reasonOf(error: unknown): string {
  if (error instanceof MappingError) {
    const issue = error.issues[0]!;
    // A line and a column say more than a path.
    return formatIssue(issue.code === 'syntax' ? { ...issue, path: [] } : issue)
      .replace(/^\$: /, '')
      .replace(
        NOT_JSON_BUT_YAML,
        '$&. infer reads only JSON. For an OpenAPI document or a JSON Schema, use embody generate',
      )
      .replace(' (maxBytes)', ', which only a top-level array or a file of JSON Lines may be');
  }
  const { code = '', message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}

// Lossless parsing keeps the spelling of 100.0, which tells a Number from an integer.
function parseText(text: string): unknown {
  return Mapper.parse(t.unknown, text, { lossless: true });
}

/** A whole document, or a line. */
function parseDocument(item: Item): unknown {
  const result = resultOf(() => parseText(item.text));
  if (result.ok) return result.value;
  // This tells of a syntax error by its place in the file.
  parseItem(item, []);
  if (!item.line) throw result.error;
  throw new Error(`line ${item.line}: ${reasonOf(result.error)}`, { cause: result.error });
}

/** Some elements of the top-level array, as an array. */
function parseElements(items: Item[]): unknown {
  const result = resultOf(() => parseText(joinAsArray(items)));
  if (result.ok) return result.value;
  for (const item of items) parseItem(item, []);
  for (const { path } of result.error.issues) path[0] = items[path[0] as number]?.index ?? 0;
  throw result.error;
}

/**
 * The samples in a file, or in standard input for `-`: one document, or several one after another. A
 * top-level array comes as several shorter ones, so that it may be of any size.
 */
export async function* readSamples(file: string): AsyncGenerator<unknown> {
  const { maxBytes } = defaults;
  const moreValues = (isLines: boolean) =>
    new (isLines ? LineSplitter : SequenceSplitter)(maxBytes);
  let isArray = false;
  function choose(first: string) {
    isArray = first === '[';
    return isArray
      ? new ArraySplitter([], defaults, moreValues)
      : new LinesOrSequence(maxBytes, (line) => isFirstOfLines(line, file));
  }
  const splitter = splitByFirstCharacter(choose, () => parseText(''));
  for await (const batch of splitIntoBatches(await open(file), splitter)) {
    const elements = isArray ? batch.filter(({ line, isAlone }) => !line && !isAlone) : [];
    if (elements.length > 0) yield parseElements(elements);
    for (const item of batch.slice(elements.length)) yield parseDocument(item);
  }
  // It may have had no elements.
  if (isArray) yield [];
}

function isFirstOfLines(line: string, file: string): boolean {
  // The name says so even of a line that is broken, but not of a document that was pretty-printed.
  if (/\.(?:jsonl|ndjson)(?:\.gz)?$/i.test(file)) return line.trim() !== '{';
  return resultOf(() => parseText(line)).ok;
}
