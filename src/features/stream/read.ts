import { rootOf } from '../../calls/root.js';
import { type Settings, settingsOf } from '../../calls/settings.js';
import type { MapperOptions } from '../../catalog/catalog.js';
import { MappingError, mappingError, type Path, refuse } from '../../support/errors.js';
import { wordedError } from '../../support/wording.js';
import { ArraySplitter } from './array-splitter.js';
import { closeSourceOnExit } from './closing.js';
import { ItemReader } from './items.js';
import { LineSplitter } from './line-splitter.js';
import { READING_OPTIONS, type StreamFormat } from './options.js';
import { GIVE_AT } from './path-follower.js';
import { RECORD_SEPARATOR, SequenceSplitter } from './sequence-splitter.js';
import { openChunkSource } from './sources.js';
import {
  splitIntoBatches,
  splitByFirstCharacter,
  type Item,
  PASS_SEQUENCE,
  type Splitter,
} from './splitter.js';

/** The options of `stream`. */
export interface StreamOptions extends MapperOptions {
  /** The keys that lead to the array, as in `['data']`. By default the array is the whole text. */
  at?: readonly (string | number)[];
  /**
   * A JSON array, JSON Lines, or values one after another. By default it is an array if there is `at` or
   * a leading `[`, and otherwise lines.
   */
  format?: StreamFormat | 'sequence';
  /** Called for each invalid item, which is then skipped. A promise that it returns is awaited. */
  onError?: (error: MappingError) => unknown;
}

/**
 * Implements `stream`: inflates the items of a JSON array, JSON Lines or a sequence as they arrive.
 */
export function readStream<T>(
  type: unknown,
  source: unknown,
  options: StreamOptions | undefined,
  base: Settings,
): AsyncGenerator<T, void, undefined> {
  const settings = settingsOf(base, options, READING_OPTIONS);
  const at = [...(options?.at ?? [])];
  if (at.length > 0 && (options?.format ?? 'array') !== 'array') {
    refuse(
      'The call',
      [`the option at leads to an array, so the format cannot be '${options!.format}'`],
      'made',
    );
  }
  const format = at.length > 0 ? 'array' : options?.format;
  const reader = new ItemReader(rootOf(type, settings.mode), at, settings);
  const chunks = openChunkSource(source);
  const batches = splitIntoBatches(chunks.items, chooseSplitter(format, at, settings));
  return closeSourceOnExit(
    inflateItems<T>(applyMessagesToErrors(batches, settings), reader, options?.onError, settings),
    chunks,
  );
}

/** Returns the splitter for a format. With no format, the text's first character decides. */
function chooseSplitter(format: StreamOptions['format'], at: Path, settings: Settings): Splitter {
  const lines = new LineSplitter(settings.maxBytes);
  const sequence = new SequenceSplitter(settings.maxBytes);
  if (format === 'lines') return lines;
  if (format === 'sequence') return sequence;
  const array = new ArraySplitter(at, settings);
  return splitByFirstCharacter(
    (first) => {
      if (format === 'array' || first === '[') return array;
      return first === RECORD_SEPARATOR ? sequence : refuseMultilineObject(lines);
    },
    () => {
      // An array that was cut off before its first byte looks the same as no lines.
      const hint = format ? '' : "; if that means no items, pass format: 'lines'";
      throw mappingError('syntax', `the text is empty${hint}`, { reason: 'empty' });
    },
  );
}

/**
 * Wraps a line splitter so that it throws if the first line is a lone `{`. Read as JSON Lines, an
 * object that spans many lines would give a misleading error for each.
 */
function refuseMultilineObject(lines: Splitter): Splitter {
  return {
    push(piece, items) {
      lines.push(piece, items);
      if (items[0]?.index !== 0 || items[0].text.trim() !== '{') return;
      items.length = 0;
      throw mappingError(
        'type',
        `expected an array or JSON Lines, got an object; ${GIVE_AT}, or ${PASS_SEQUENCE}`,
        { expected: 'array', received: 'object' },
      );
    },
    end: (items) => lines.end(items),
  };
}

/** Passes the batches on, and applies the option `messages` to an error that they throw. */
async function* applyMessagesToErrors<T>(
  batches: AsyncIterable<T>,
  { messages }: Settings,
): AsyncGenerator<T> {
  try {
    yield* batches;
  } catch (error) {
    throw wordedError(error, messages);
  }
}

/**
 * Yields each item's inflated value. An invalid item goes to `onError`, or throws if there is none.
 */
async function* inflateItems<T>(
  batches: AsyncIterable<Item[]>,
  reader: ItemReader,
  onError: StreamOptions['onError'],
  { messages }: Settings,
): AsyncGenerator<T, void, undefined> {
  for await (const batch of batches) {
    const parsed = reader.parseTogether(batch);
    for (let place = 0; place < batch.length; place++) {
      let value;
      try {
        value = reader.read(batch[place]!, parsed[place]);
        if (reader.mustAwait) value = await value;
      } catch (thrown) {
        const error = wordedError(thrown, messages);
        if (!onError || !(error instanceof MappingError)) throw error;
        await onError(error);
        continue;
      }
      yield value as T;
    }
  }
}
