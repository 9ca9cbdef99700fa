import { typeError } from '../../support/errors.js';
import { excerpt } from '../../support/excerpt.js';
import { type Dict, isObject } from '../../support/objects.js';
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
  | { stream(): WebStream }
  | { text(): Promise<string> };

export type Chunks = Iterable<unknown> | AsyncIterable<unknown>;

export const isIterable = (value: unknown): value is Chunks =>
  isObject(value) && (Symbol.asyncIterator in value || Symbol.iterator in value);

/**
 * An iterable that can be closed at any time, even before it is read or while a read is pending.
 */
export interface Source {
  /** Leaving a loop over it closes it too. */
  readonly items: Chunks;
  close(): void;
}

const ignore = () => {};

/** Wraps a Node stream, a web stream or any other iterable as a `Source`. */
export function makeSource(iterable: Chunks | WebStream): Source {
  const { getReader, destroy } = iterable as unknown as Dict;
  // Not every browser can iterate a web stream.
  if (typeof getReader === 'function' && !Object.hasOwn(iterable, Symbol.asyncIterator)) {
    return makeWebSource(iterable as WebStream);
  }
  const key = Symbol.asyncIterator in iterable ? Symbol.asyncIterator : Symbol.iterator;
  let iterator: AsyncIterator<unknown> | undefined;
  const open = () =>
    (iterator ??= (iterable as unknown as Record<symbol, () => AsyncIterator<unknown>>)[key]!());
  return {
    items: { [key]: open } as unknown as Chunks,
    close() {
      // A Node stream's iterator would wait for the next chunk first.
      if (typeof destroy === 'function' && 'pipe' in iterable) destroy.call(iterable);
      else Promise.resolve(open().return?.()).catch(ignore);
    },
  };
}

function makeWebSource(stream: WebStream): Source {
  let reader: ReturnType<WebStream['getReader']> | undefined;
  let isClosed = false;

  function close(): void {
    if (isClosed) return;
    isClosed = true;
    // Not awaited: one branch of a tee, such as a cloned Response, would wait for the other.
    (reader ??= stream.getReader()).cancel().catch(ignore);
    reader.releaseLock();
  }

  async function* readAll(): AsyncGenerator<unknown> {
    reader = stream.getReader();
    try {
      for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
    } finally {
      close();
    }
  }
  return { items: readAll(), close };
}

/**
 * Returns a `Source` of the text or byte chunks in the input of `stream`. Throws if the input is of
 * an unsupported kind, or has been read already.
 */
export function openChunkSource(source: unknown): Source {
  if (typeof source === 'string' || isBytes(source)) return makeSource([source]);
  if (isObject(source)) {
    const { getReader, stream, body } = source;
    if (source.bodyUsed === true || source.readableEnded === true) {
      throw typeError('this source has been read already', 'bytes', source);
    }
    if (typeof getReader === 'function') return makeWebSource(source as unknown as WebStream);
    if (isIterable(source)) return makeSource(source);
    if (typeof stream === 'function') return openChunkSource(stream.call(source));
    if ('bodyUsed' in source && body) return openChunkSource(body);
    // React Native's Response has no body, and can only be read whole.
    const readWhole = source.arrayBuffer ?? source.text;
    if (typeof readWhole === 'function')
      return makeSource(readAsOneChunk(() => readWhole.call(source)));
    if ('bodyUsed' in source) return makeSource([]);
  }
  const expected = 'a stream, a Response, a Blob or an iterable of text or bytes';
  throw typeError(`expected ${expected}, got ${excerpt(source)}`, 'bytes', source);
}

async function* readAsOneChunk(read: () => unknown): AsyncGenerator<unknown> {
  yield await read();
}
