import { rootOf } from '../../calls/root.js';
import { type Settings, settingsOf } from '../../calls/settings.js';
import type { MapperOptions } from '../../metadata/options.js';
import { MappingError, mappingError, type Path } from '../../support/errors.js';
import type { Position } from '../text/syntax.js';
import { ArraySplitter } from './array-splitter.js';
import { ItemReader } from './items.js';
import { LineSplitter } from './line-splitter.js';
import { checkOptions, type StreamFormat } from './options.js';
import { type Piece, piecesOf } from './pieces.js';
import { type Chunks, chunksOf } from './sources.js';
import type { Item, Splitter } from './splitter.js';

export interface StreamOptions extends MapperOptions {
  /** The keys that lead to the array, as in `['data']`. By default the array is the whole text. */
  at?: readonly (string | number)[];
  /** A JSON array, or JSON Lines. By default it is an array if there is `at` or a leading `[`. */
  format?: StreamFormat;
  /** Is told of each bad item, which is then passed over. A promise that it returns is awaited. */
  onError?: (error: MappingError) => unknown;
}

const OWN_OPTIONS = ['at', 'format', 'onError'];

export function readStream<T>(
  type: unknown,
  source: unknown,
  options: StreamOptions | undefined,
  base: Settings,
): AsyncGenerator<T, void, undefined> {
  const settings = settingsOf(base, options, OWN_OPTIONS);
  checkOptions(options);
  const at = [...(options?.at ?? [])];
  const format = at.length > 0 ? 'array' : options?.format;
  const reader = new ItemReader(rootOf(type, settings.mode), at, settings);
  return valuesOf(batchesOf(chunksOf(source), { at, format, settings }), reader, options?.onError);
}

async function* valuesOf<T>(
  batches: AsyncIterable<Iterable<Item>>,
  reader: ItemReader,
  onError: StreamOptions['onError'],
): AsyncGenerator<T, void, undefined> {
  for await (const batch of batches) {
    for (const item of batch) {
      let value;
      try {
        value = reader.mustAwait ? await reader.readAsync(item) : reader.read(item);
      } catch (error) {
        if (!onError || !(error instanceof MappingError)) throw error;
        await onError(error);
        continue;
      }
      yield value as T;
    }
  }
}

interface Layout {
  at: Path;
  format: StreamFormat | undefined;
  settings: Settings;
}

/** The items of each piece. They come in batches, since every step of an async loop costs time. */
async function* batchesOf(chunks: Chunks, layout: Layout): AsyncGenerator<Iterable<Item>> {
  let splitter: Splitter | undefined;
  for await (const piece of piecesOf(chunks)) {
    splitter ??= splitterFor(piece, layout);
    if (splitter) yield splitter.push(piece);
  }
  if (splitter) yield splitter.end();
  else if (layout.format !== 'lines') {
    // An array that was cut off before its first byte looks the same as no lines.
    const hint = layout.format ? '' : "; if that means no items, pass format: 'lines'";
    throw mappingError('syntax', `the text is empty${hint}`);
  }
}

/** Undefined while all has been blank. */
function splitterFor(piece: Piece, { at, format, settings }: Layout): Splitter | undefined {
  const { firstCharacter } = piece;
  if (!firstCharacter) return undefined;
  const isArray = format ? format === 'array' : firstCharacter === '[';
  return isArray
    ? new ArraySplitter(at, settings, refuseLines)
    : new LineSplitter(settings.maxBytes);
}

function refuseLines({ line }: Position): never {
  const message = `invalid JSON at line ${line}: there is a second document`;
  throw mappingError('syntax', `${message}; for JSON Lines, pass format: 'lines'`);
}
