import type { TextPosition } from '../text/syntax.js';
import { type Piece, piecesOf } from './pieces.js';
import type { Chunks } from './sources.js';

/** The text of one element or line, which nobody has yet checked to be JSON. */
export interface Item {
  readonly text: string;
  readonly index: number;
  /** Set in JSON Lines. */
  readonly line?: number;
  /** Set in a sequence, where nothing says that the text is one whole value. */
  readonly isAlone?: boolean;
  /** A function, since only an error needs it. */
  readonly start: () => TextPosition;
}

/** Cuts a stream's text into items. What it throws ends the stream. */
export interface Splitter {
  /** Adds the items that this piece completes. */
  push(piece: Piece, items: Item[]): void;
  /** There is no more text. */
  end(items: Item[]): void;
}

/** The items of each piece. They come in batches, since every step of an async loop costs time. */
export async function* batchesOf(chunks: Chunks, splitter: Splitter): AsyncGenerator<Item[]> {
  for await (const piece of piecesOf(chunks))
    yield* batchOf((items) => splitter.push(piece, items));
  yield* batchOf((items) => splitter.end(items));
}

function* batchOf(fill: (items: Item[]) => void): Generator<Item[]> {
  const items: Item[] = [];
  try {
    fill(items);
  } finally {
    // The items before a fault are delivered before it is thrown.
    if (items.length > 0) yield items;
  }
}

/** Leaves the text to the splitter that `choose` gives for its first character that is not blank. */
export function byFirstCharacter(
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

/** The elements of an array as an array of their own. */
export const arrayText = (items: Item[]): string => `[${items.map(({ text }) => text).join()}]`;

export const PASS_SEQUENCE =
  "for values one after another, as jq prints them, pass format: 'sequence'";

export const onLine = (message: string, line: number | undefined): string =>
  line ? `${message} (line ${line})` : message;
