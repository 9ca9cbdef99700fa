import { type Chunks, openChunkSource } from '../features/stream/sources.js';
import { type Bytes, viewAsUint8Array } from '../features/text/decode.js';
import { mappingError } from '../support/errors.js';
import { LostConnection } from './failures.js';

/** Yields the chunks of a reply's body as bytes. What their source throws becomes a `LostConnection`. */
export async function* byteChunksOf(chunks: Chunks): AsyncGenerator<Uint8Array> {
  try {
    for await (const chunk of chunks)
      yield typeof chunk === 'string'
        ? new TextEncoder().encode(chunk)
        : viewAsUint8Array(chunk as Bytes);
  } catch (cause) {
    throw new LostConnection(undefined, { cause });
  }
}

/** Reads a reply's whole body. It throws if that is longer than `max` bytes. */
export async function readBytes(response: Response, max: number): Promise<Uint8Array<ArrayBuffer>> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of byteChunksOf(openChunkSource(response).items)) {
    chunks.push(chunk);
    length += chunk.length;
    if (length > max)
      throw mappingError('limit', `the body is longer than ${max} bytes (maxBytes)`, {
        reason: 'maxBytes',
        max,
      });
  }
  const whole = new Uint8Array(length);
  chunks.reduce((offset, chunk) => (whole.set(chunk, offset), offset + chunk.length), 0);
  return whole;
}

/**
 * Cancels a body that nobody will read, which frees its connection. It does not wait, since the
 * body of a cloned `Response` is not cancelled until the clone's is too.
 */
export function discardBody(response: Response): void {
  response.body?.cancel().catch(() => {});
}

/** Decodes bytes by the charset of their media type. */
export function decodeBody(bytes: Uint8Array, mediaType: string): string {
  try {
    return new TextDecoder(/charset="?([\w-]+)/i.exec(mediaType)?.[1]).decode(bytes);
  } catch {
    // The label is not known.
    return new TextDecoder().decode(bytes);
  }
}
