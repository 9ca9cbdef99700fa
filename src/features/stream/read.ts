import { rootOf } from '../../calls/root.js';
import { type Settings, settingsOf } from '../../calls/settings.js';
import type { MapperOptions } from '../../catalog/catalog.js';
import { MappingError, mappingError, type Path, refuse } from '../../support/errors.js';
import { ArraySplitter } from './array-splitter.js';
import { ItemReader } from './items.js';
import { LineSplitter } from './line-splitter.js';
import { READING_OPTIONS, type StreamFormat } from './options.js';
import { GIVE_AT } from './path-follower.js';
import { chunksOf } from './sources.js';
import { batchesOf, byFirstCharacter, type Item, type Splitter } from './splitter.js';

/** The options of `stream`. */
export interface StreamOptions extends MapperOptions {
  /** The keys that lead to the array, as in `['data']`. By default the array is the whole text. */
  at?: readonly (string | number)[];
  /** A JSON array, or JSON Lines. By default it is an array if there is `at` or a leading `[`. */
  format?: StreamFormat;
  /** Is told of each bad item, which is then passed over. A promise that it returns is awaited. */
  onError?: (error: MappingError) => unknown;
}

export function readStream<T>(
  type: unknown,
  source: unknown,
  options: StreamOptions | undefined,
  base: Settings,
): AsyncGenerator<T, void, undefined> {
  const settings = settingsOf(base, options, READING_OPTIONS);
  const at = [...(options?.at ?? [])];
  if (at.length > 0 && options?.format === 'lines') {
    refuse(
      'The call',
      ["the option at leads to an array, so the format cannot be 'lines'"],
      'made',
    );
  }
  const format = at.length > 0 ? 'array' : options?.format;
  const reader = new ItemReader(rootOf(type, settings.mode), at, settings);
  const batches = batchesOf(chunksOf(source), splitterFor(format, at, settings));
  return valuesOf(batches, reader, options?.onError);
}

function splitterFor(format: StreamFormat | undefined, at: Path, settings: Settings): Splitter {
  const lines = new LineSplitter(settings.maxBytes);
  if (format === 'lines') return lines;
  const array = new ArraySplitter(at, settings);
  return byFirstCharacter(
    (first) => (format === 'array' || first === '[' ? array : unlessOneObject(lines)),
    () => {
      // An array that was cut off before its first byte looks the same as no lines.
      const hint = format ? '' : "; if that means no items, pass format: 'lines'";
      throw mappingError('syntax', `the text is empty${hint}`);
    },
  );
}

/** An object over many lines, read as JSON Lines, would give an error for each that misleads. */
function unlessOneObject(lines: Splitter): Splitter {
  return {
    push(piece, items) {
      lines.push(piece, items);
      if (items[0]?.index !== 0 || items[0].text.trim() !== '{') return;
      items.length = 0;
      throw mappingError('type', `expected an array or JSON Lines, got an object; ${GIVE_AT}`);
    },
    end: (items) => lines.end(items),
  };
}

async function* valuesOf<T>(
  batches: AsyncIterable<Item[]>,
  reader: ItemReader,
  onError: StreamOptions['onError'],
): AsyncGenerator<T, void, undefined> {
  for await (const batch of batches) {
    const parsed = reader.parseTogether(batch);
    for (let place = 0; place < batch.length; place++) {
      let value;
      try {
        value = reader.read(batch[place]!, parsed[place]);
        if (reader.mustAwait) value = await value;
      } catch (error) {
        if (!onError || !(error instanceof MappingError)) throw error;
        await onError(error);
        continue;
      }
      yield value as T;
    }
  }
}
