import { deflaterFor, type ToJSONOptions } from '../../calls/deflate.js';
import { type Settings, settingsOf } from '../../calls/settings.js';
import { mappingError } from '../../support/errors.js';
import { excerpt } from '../../support/excerpt.js';
import { resolveRoot } from '../../types/resolve.js';
import { textOf } from '../text/calls.js';
import { within } from './items.js';
import { type StreamFormat, WRITING_OPTIONS } from './options.js';
import { type Chunks, isIterable } from './sources.js';

/** The options of `stringifyStream`. */
export interface StringifyStreamOptions extends ToJSONOptions {
  /** The type of one item. Needed unless the items are instances. */
  type?: ToJSONOptions['type'];
  /** A JSON array, which is the default, or JSON Lines. */
  format?: StreamFormat;
}

/** The platform's own type, in a program that has one. */
type WebStream = typeof globalThis extends { ReadableStream: { prototype: infer S } } ? S : unknown;

/** A loop over it gets text. It is also a web `ReadableStream`, whose reader gets that text as UTF-8. */
type TextStream = Omit<WebStream, typeof Symbol.asyncIterator> & {
  [Symbol.asyncIterator](): Texts;
  /** There is none. Node's types let a `Response` take only iterables of bytes, which this satisfies. */
  [Symbol.iterator]: never;
};

type Texts = AsyncGenerator<string, undefined, unknown>;

export function writeStream(
  items: unknown,
  options: StringifyStreamOptions | undefined,
  base: Settings,
): TextStream {
  const settings = settingsOf(base, options, WRITING_OPTIONS);
  const { type, format } = options ?? {};
  // A mistake in the type comes out now, before a response has begun.
  if (type) resolveRoot(type);
  if (!isIterable(items)) {
    throw mappingError('type', `expected an iterable of items, got ${excerpt(items)}`);
  }

  function write(item: unknown, index: number): string {
    try {
      // As in an array, what JSON has no word for is null.
      return textOf(deflaterFor(item, type, settings.mode), item, settings) ?? 'null';
    } catch (error) {
      throw within([index], error);
    }
  }

  return asWebStream((format === 'lines' ? asLines : asArray)(items, write));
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
function asWebStream(texts: Texts): TextStream {
  const encoder = new TextEncoder();
  const stream = new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        const next = await texts.next();
        if (next.done) controller.close();
        else controller.enqueue(encoder.encode(next.value));
      },
      async cancel() {
        await texts.return(undefined);
      },
    },
    // Nothing is read ahead, so that a loop over the text misses none of it.
    { highWaterMark: 0 },
  );
  return Object.assign(stream, { [Symbol.asyncIterator]: () => texts }) as TextStream;
}
