import { pipeline, type Readable, Transform } from 'node:stream';
import { isObject, isPromise } from '../../internal.js';

type Mapping = (item: unknown) => unknown;

/** NestJS 12 sends each item of these as a line of JSON. */
export const yieldsItems = (value: unknown): value is AsyncIterable<unknown> =>
  isObject(value) && Symbol.asyncIterator in value && !isPromise(value);

/** A source of the same kind, with each item mapped. Closing it closes `source`. */
export function mapItems(source: AsyncIterable<unknown>, map: Mapping): unknown {
  const mapItem: Mapping = (item) => (isBinaryData(item) ? item : map(item));
  if (source instanceof ReadableStream) {
    const mapping = new TransformStream({ transform: (item, out) => out.enqueue(mapItem(item)) });
    return source.pipeThrough(mapping);
  }
  if (isReadable(source)) return mapReadable(source, mapItem);
  // Earlier versions send a page that can also be iterated as one value.
  return Object.assign(mapIterator(source, mapItem), { toJSON: () => map(source) });
}

const isBinaryData = (item: unknown) => ArrayBuffer.isView(item) || item instanceof ArrayBuffer;

/** Many libraries bring a copy of Node's streams, so `instanceof` cannot tell. */
const isReadable = (source: object): source is Readable =>
  'pipe' in source && typeof source.pipe === 'function';

function mapReadable(source: Readable, map: Mapping): Readable {
  if (source.readableObjectMode === false) return source;
  const mapping = new Transform({
    objectMode: true,
    transform(item, _, done) {
      try {
        done(null, map(item));
      } catch (error) {
        done(error as Error);
      }
    },
  });
  // Whoever reads the result gets the error.
  return pipeline(source, mapping, () => {});
}

/** No generator, since that would not close its source while it waits for an item. */
function mapIterator(source: AsyncIterable<unknown>, map: Mapping): AsyncIterableIterator<unknown> {
  let opened: AsyncIterator<unknown> | undefined;
  const iterator = () => (opened ??= source[Symbol.asyncIterator]());
  const mapped: AsyncIterableIterator<unknown> = {
    [Symbol.asyncIterator]: () => mapped,
    async next() {
      const result = await iterator().next();
      try {
        return result.done ? result : { done: false, value: map(result.value) };
      } catch (error) {
        await mapped.return!();
        throw error;
      }
    },
    async return(value?: unknown) {
      await iterator().return?.(value);
      return { done: true, value };
    },
  };
  return mapped;
}
