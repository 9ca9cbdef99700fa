import { deflaterFor, type ToJSONOptions } from '../../calls/deflate.js';
import { type Settings, settingsOf } from '../../calls/settings.js';
import { typeError } from '../../support/errors.js';
import { excerpt } from '../../support/excerpt.js';
import { resolveRoot } from '../../types/resolve.js';
import { deflateToText } from '../text/calls.js';
import { closeSourceOnExit } from './closing.js';
import { prefixIssuePaths } from './items.js';
import { type StreamFormat, WRITING_OPTIONS } from './options.js';
import { type Chunks, isIterable, makeSource } from './sources.js';

/** The options of `stringifyStream`. */
export interface StringifyStreamOptions extends ToJSONOptions {
  /** The type of one item. Needed unless the items are instances. */
  type?: ToJSONOptions['type'];
  /** A JSON array, which is the default, or JSON Lines. */
  format?: StreamFormat;
  /** Iterating the result yields bytes instead of strings, as the body of a `Response` must. */
  bytes?: boolean;
}

export interface ByteStreamOptions extends StringifyStreamOptions {
  /** Iterating the result yields bytes instead of strings, as the body of a `Response` must. */
  bytes: true;
}

/** The platform's `ReadableStream` type, if the program's types have one. */
type WebStream = typeof globalThis extends { ReadableStream: { prototype: infer S } } ? S : unknown;

/** A web `ReadableStream`, whose reader gets UTF-8. A loop over it gets a `Chunk` for each item. */
export type ItemStream<Chunk = string> = Omit<WebStream, typeof Symbol.asyncIterator> & {
  [Symbol.asyncIterator](): AsyncGenerator<Chunk, undefined, unknown>;
  /** Absent at run time. Declared because Node's types let a `Response` take only iterables of bytes. */
  [Symbol.iterator]: never;
};

type Texts = AsyncGenerator<string, undefined, unknown>;

/** Implements `stringifyStream`: deflates items into a stream of a JSON array or JSON Lines. */
export function writeStream<Chunk>(
  items: unknown,
  options: StringifyStreamOptions | undefined,
  base: Settings,
): ItemStream<Chunk> {
  const settings = settingsOf(base, options, WRITING_OPTIONS);
  const { type, format, bytes } = options ?? {};
  // Throw for an invalid type now, before a response has begun.
  if (type) resolveRoot(type);
  if (!isIterable(items)) {
    throw typeError(`expected an iterable of items, got ${excerpt(items)}`, 'array', items);
  }

  function write(item: unknown, index: number): string {
    try {
      // As in an array, a value that JSON cannot represent becomes null.
      return deflateToText(deflaterFor(item, type, settings.mode), item, settings) ?? 'null';
    } catch (error) {
      throw prefixIssuePaths([index], error);
    }
  }

  const source = makeSource(items);
  const texts = closeSourceOnExit(
    (format === 'lines' ? writeAsLines : writeAsArray)(source.items, write),
    source,
  );
  const stream = toWebStream(texts);
  return (bytes ? stream : Object.assign(stream, { [Symbol.asyncIterator]: () => texts })) as never;
}

type Write = (item: unknown, index: number) => string;

async function* writeAsLines(items: Chunks, write: Write): Texts {
  let count = 0;
  for await (const item of items) yield `${write(item, count++)}\n`;
}

async function* writeAsArray(items: Chunks, write: Write): Texts {
  let count = 0;
  for await (const item of items) yield (count === 0 ? '[' : ',') + write(item, count++);
  yield count === 0 ? '[]' : ']';
}

/**
 * Encodes the texts as a web stream of UTF-8. A browser's `new Response` does not accept an async
 * iterable, and would send "[object AsyncGenerator]".
 */
function toWebStream(texts: Texts): ReadableStream<Uint8Array> {
  const encoder = new TextEncoder();
  let isCancelled = false;
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const next = await texts.next();
        if (isCancelled) return;
        if (next.done) controller.close();
        else controller.enqueue(encoder.encode(next.value));
      },
      async cancel() {
        isCancelled = true;
        await texts.return(undefined);
      },
    },
    // Nothing is read ahead, so that a loop over the text misses none of it.
    { highWaterMark: 0 },
  );
}
