import type { TextPosition } from '../text/syntax.js';
import { type Piece, readPieces } from './pieces.js';
import type { Chunks } from './sources.js';

/** The text of one array element, line or value in a sequence. It may not be valid JSON. */
export interface Item {
  readonly text: string;
  readonly index: number;
  /** The line number. Set only in JSON Lines. */
  readonly line?: number;
  /** True in a sequence. The text may not be one whole value, so it must be parsed by itself. */
  readonly isAlone?: boolean;
  /** Returns the item's position. It is computed on demand, since only an error needs it. */
  readonly start: () => TextPosition;
}

/** Splits a stream's text into items. An error that it throws ends the stream. */
export interface Splitter {
  /** Consumes a piece, and appends the items that it completes to `items`. */
  push(piece: Piece, items: Item[]): void;
  /** Called at the end of the text. Appends a last item, or throws if the text is incomplete. */
  end(items: Item[]): void;
}

/**
 * Yields the items that each piece completes, as one batch, since each step of an async loop is
 * slow.
 */
export async function* splitIntoBatches(
  chunks: Chunks,
  splitter: Splitter,
): AsyncGenerator<Item[]> {
  for await (const piece of readPieces(chunks))
    yield* collectBatch((items) => splitter.push(piece, items));
  yield* collectBatch((items) => splitter.end(items));
}

/** Yields the items that `fill` appends, if any, even when it throws. */
function* collectBatch(fill: (items: Item[]) => void): Generator<Item[]> {
  const items: Item[] = [];
  try {
    fill(items);
  } finally {
    // The items before a fault are delivered before it is thrown.
    if (items.length > 0) yield items;
  }
}

/**
 * Makes a splitter that delegates to the one that `choose` returns for the first non-blank
 * character. Calls `onBlank` at the end if there was none.
 */
export function splitByFirstCharacter(
  choose: (first: string) => Splitter,
  onBlank: () => void,
): Splitter {
  let chosen: Splitter | undefined;
  return {
    push(piece, items) {
      const first = !chosen && /[^ \t\r\n]/.exec(piece.text);
      if (first) chosen = choose(first[0]);
      chosen?.push(piece, items);
    },
    end: (items) => (chosen ? chosen.end(items) : onBlank()),
  };
}

/** Joins the items' texts into the text of a JSON array. */
export const joinAsArray = (items: Item[]): string => `[${items.map(({ text }) => text).join()}]`;

export const PASS_SEQUENCE =
  "for values one after another, as jq prints them, pass format: 'sequence'";

export const appendLineNumber = (message: string, line: number | undefined): string =>
  line ? `${message} (line ${line})` : message;
