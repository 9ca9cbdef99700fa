import { mappingError } from '../../support/errors.js';
import { excerpt } from '../../support/excerpt.js';
import { isObject } from '../../support/objects.js';
import { type Bytes, isBytes } from '../text/decode.js';

/** A web `ReadableStream`, as far as it is used here. */
interface WebStream {
  getReader(): {
    read(): Promise<{ done: boolean; value?: unknown }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** Text or bytes: whole, in chunks, or in a web `ReadableStream`, a `Response` or a `Blob`. */
export type StreamSource =
  | Bytes
  | Iterable<string | Bytes>
  | AsyncIterable<string | Bytes>
  | WebStream
  | { readonly body: WebStream | AsyncIterable<string | Bytes> | null }
  | { stream(): WebStream };

export type Chunks = Iterable<unknown> | AsyncIterable<unknown>;

export const isIterable = (value: unknown): value is Chunks =>
  isObject(value) && (Symbol.asyncIterator in value || Symbol.iterator in value);

/** A source's chunks. Leaving a loop over them closes the source. */
export function chunksOf(source: unknown): Chunks {
  if (typeof source === 'string' || isBytes(source)) return [source];
  if (isObject(source)) {
    const { getReader, stream, body } = source;
    // Not every browser can iterate a web stream.
    if (typeof getReader === 'function') return readAll(source as unknown as WebStream);
    if (isIterable(source)) return source;
    if (typeof stream === 'function') return chunksOf(stream.call(source));
    if ('bodyUsed' in source) return chunksOf(body ?? []);
  }
  const expected = 'a stream, a Response, a Blob or an iterable of text or bytes';
  throw mappingError('type', `expected ${expected}, got ${excerpt(source)}`);
}

async function* readAll(stream: WebStream): AsyncGenerator<unknown> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    // Not awaited: one branch of a tee, such as a cloned Response, would wait for the other.
    reader.cancel().catch(() => {});
    reader.releaseLock();
  }
}
