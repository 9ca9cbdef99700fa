import { deflaterFor, type ToJSONOptions } from '../../calls/deflate.js';
import { type Settings, settingsOf } from '../../calls/settings.js';
import { typeError } from '../../support/errors.js';
import { excerpt } from '../../support/excerpt.js';
import { resolveRoot } from '../../types/resolve.js';
import { textOf } from '../text/calls.js';
import { closingAtOnce } from './closing.js';
import { within } from './items.js';
import { type StreamFormat, WRITING_OPTIONS } from './options.js';
import { type Chunks, isIterable, sourceOf } from './sources.js';

/** The options of `stringifyStream`. */
export interface StringifyStreamOptions extends ToJSONOptions {
  /** The type of one item. Needed unless the items are instances. */
  type?: ToJSONOptions['type'];
  /** A JSON array, which is the default, or JSON Lines. */
  format?: StreamFormat;
  /** A loop over the result gets bytes too, as the body of a `Response` must give. */
  bytes?: boolean;
}

export interface ByteStreamOptions extends StringifyStreamOptions {
  /** A loop over the result gets bytes too, as the body of a `Response` must give. */
  bytes: true;
}

/** The platform's own type, in a program that has one. */
type WebStream = typeof globalThis extends { ReadableStream: { prototype: infer S } } ? S : unknown;

/** A web `ReadableStream`, whose reader gets UTF-8. A loop over it gets a `Chunk` for each item. */
export type ItemStream<Chunk = string> = Omit<WebStream, typeof Symbol.asyncIterator> & {
  [Symbol.asyncIterator](): AsyncGenerator<Chunk, undefined, unknown>;
  /** There is none. Node's types let a `Response` take only iterables of bytes, which this satisfies. */
  [Symbol.iterator]: never;
};

type Texts = AsyncGenerator<string, undefined, unknown>;

export function writeStream<Chunk>(
  items: unknown,
  options: StringifyStreamOptions | undefined,
  base: Settings,
): ItemStream<Chunk> {
  const settings = settingsOf(base, options, WRITING_OPTIONS);
  const { type, format, bytes } = options ?? {};
  // A mistake in the type comes out now, before a response has begun.
  if (type) resolveRoot(type);
  if (!isIterable(items)) {
    throw typeError(`expected an iterable of items, got ${excerpt(items)}`, 'array', items);
  }

  function write(item: unknown, index: number): string {
    try {
      // As in an array, what JSON has no word for is null.
      return textOf(deflaterFor(item, type, settings.mode), item, settings) ?? 'null';
    } catch (error) {
      throw within([index], error);
    }
  }

  const source = sourceOf(items);
  const texts = closingAtOnce(
    (format === 'lines' ? asLines : asArray)(source.items, write),
    source,
  );
  const stream = asWebStream(texts);
  return (bytes ? stream : Object.assign(stream, { [Symbol.asyncIterator]: () => texts })) as never;
}

type Write = (item: unknown, index: number) => string;

async function* asLines(items: Chunks, write: Write): Texts {
  let count = 0;
  for await (const item of items) yield `${write(item, count++)}\n`;
}

async function* asArray(items: Chunks, write: Write): Texts {
  let count = 0;
  for await (const item of items) yield (count === 0 ? '[' : ',') + write(item, count++);
  yield count === 0 ? '[]' : ']';
}

/** In a browser, `new Response` takes no async iterable, and would send "[object AsyncGenerator]". */
function asWebStream(texts: Texts): ReadableStream<Uint8Array> {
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
