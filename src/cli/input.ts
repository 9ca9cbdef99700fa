import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { createGunzip, gunzipSync } from 'node:zlib';
import { defaults } from '../calls/settings.js';
import { detectCompression } from '../features/text/decode.js';
import { withProgress } from './progress.js';

/** The bytes of a file, or of standard input for `-`, decompressed if they are gzip. */
export async function open(file: string): Promise<AsyncIterable<Uint8Array>> {
  if (file === '-') return unzipped(withProgress(process.stdin, 'standard input'));
  const { size } = await stat(file);
  return unzipped(withProgress(createReadStream(file), basename(file), size));
}

async function* unzipped(chunks: AsyncGenerator<Uint8Array>): AsyncGenerator<Uint8Array> {
  let start = Buffer.alloc(0);
  while (start.length < 2) {
    const next = await chunks.next();
    if (next.done) break;
    start = Buffer.concat([start, next.value]);
  }
  const all = (async function* () {
    yield start;
    yield* chunks;
  })();
  // An error reaches whoever reads the result.
  yield* detectCompression(start) === 'gzip'
    ? pipeline(Readable.from(all), createGunzip(), () => {})
    : all;
}

/** The same for a whole document. */
export const unzip = (bytes: Buffer): Buffer =>
  detectCompression(bytes) === 'gzip'
    ? gunzipSync(bytes, { maxOutputLength: defaults.maxBytes })
    : bytes;
