import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { defaults } from '../calls/settings.js';
import { decodeText } from '../features/text/decode.js';
import { Mapper } from '../mapper/mapper.js';
import { formatIssue, MappingError } from '../support/errors.js';
import * as t from '../types/t.js';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

/** One line on why a file could not be read or written. */
export function reasonOf(error: unknown): string {
  if (error instanceof MappingError)
    return formatIssue(error.issues[0]!)
      .replace(/^\$: /, '')
      .replace('so parse each line', 'but each document must be on one line');
  const { code = '', message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}

// Lossless parsing keeps the spelling of 100.0, which tells a Number from an integer.
function parseText(text: string): unknown {
  return Mapper.parse(t.unknown, text, { lossless: true });
}

function parseLines(text: string): unknown[] {
  return text.split(/\r\n?|\n/).flatMap((line, index) => {
    try {
      return line.trim() ? [parseText(line)] : [];
    } catch (error) {
      const reason = reasonOf(error);
      const place = `line ${index + 1}`;
      const message = reason.includes(' at line 1,')
        ? reason.replace('line 1', place)
        : `${place}: ${reason}`;
      throw new Error(message, { cause: error });
    }
  });
}

/** The samples in a file, or in standard input for `-`: one document, or one on each line. */
export async function readSamples(file: string): Promise<unknown[]> {
  const bytes = file === '-' ? await buffer(process.stdin) : await readFile(file);
  const text = decodeText(bytes, defaults.maxBytes);
  try {
    return [parseText(text)];
  } catch (error) {
    const first = /^\s*(.*)[\r\n]\s*\S/.exec(text)?.[1];
    if (first && (/\.(jsonl|ndjson)$/i.test(file) || isJSON(first))) return parseLines(text);
    throw error;
  }
}

function isJSON(text: string): boolean {
  try {
    parseText(text);
    return true;
  } catch {
    return false;
  }
}
