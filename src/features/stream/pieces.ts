import { typeError } from '../../support/errors.js';
import { excerpt } from '../../support/excerpt.js';
import { viewAsUint8Array, isBytes } from '../text/decode.js';
import type { TextPosition } from '../text/syntax.js';
import { Decoder } from './decoder.js';
import type { Chunks } from './sources.js';

/** Longer chunks are cut, which bounds the text that is held and the stack that a pattern needs. */
const PIECE_LENGTH = 2 ** 16;

/** A part of a stream's text, with its position in the stream. */
export class Piece {
  constructor(
    readonly text: string,
    readonly start: TextPosition,
  ) {}

  /** Returns the line and column in the stream of an offset in this piece. */
  positionAt(offset: number): TextPosition {
    let { line } = this.start;
    let lineStart = 1 - this.start.column;
    const ends = new LineEnds(this.text);
    for (let end = ends.findNext(0); end < offset; end = ends.findNext(lineStart)) {
      line++;
      lineStart = ends.skipPast(end);
    }
    return { line, column: offset - lineStart + 1 };
  }

  sliceFrom(offset: number): Piece {
    return new Piece(this.text.slice(offset), this.positionAt(offset));
  }
}

/** Finds a text's line ends, in order: LF, CRLF or CR. */
export class LineEnds {
  private nextLF = -1;
  private nextCR = -1;

  constructor(private readonly text: string) {}

  /** Returns the offset of the first line end at or after `offset`, or Infinity. */
  findNext(offset: number): number {
    if (this.nextLF < offset) this.nextLF = this.find('\n', offset);
    if (this.nextCR < offset) this.nextCR = this.find('\r', offset);
    return Math.min(this.nextLF, this.nextCR);
  }

  /** Returns the offset just past the line end that starts at `end`. */
  skipPast(end: number): number {
    return end + (this.text.startsWith('\r\n', end) ? 2 : 1);
  }

  private find(character: string, offset: number): number {
    const index = this.text.indexOf(character, offset);
    return index < 0 ? Infinity : index;
  }
}

/** Decodes chunks of text or bytes into strings of about `PIECE_LENGTH` at most. */
async function* decodeChunks(chunks: Chunks): AsyncGenerator<string> {
  const decoder = new Decoder();
  for await (const chunk of chunks) {
    if (typeof chunk === 'string') {
      yield* decoder.flush();
      for (let start = 0; start < chunk.length; start += PIECE_LENGTH) {
        yield chunk.slice(start, start + PIECE_LENGTH);
      }
    } else if (isBytes(chunk)) {
      const bytes = viewAsUint8Array(chunk);
      for (let start = 0; start < bytes.length; start += PIECE_LENGTH) {
        yield* decoder.push(bytes.subarray(start, start + PIECE_LENGTH));
      }
    } else {
      throw typeError(`expected chunks of text or bytes, got ${excerpt(chunk)}`, 'bytes', chunk);
    }
  }
  yield* decoder.flush();
}

/**
 * Yields the text of the chunks as pieces, without a leading byte-order mark. A CRLF that is split
 * between two pieces becomes a CR.
 */
export async function* readPieces(chunks: Chunks): AsyncGenerator<Piece> {
  let start: TextPosition = { line: 1, column: 1 };
  let unwanted = '\ufeff';
  for await (const text of decodeChunks(chunks)) {
    if (!text) continue;
    const piece = new Piece(text[0] === unwanted ? text.slice(1) : text, start);
    unwanted = text.endsWith('\r') ? '\n' : '';
    start = piece.positionAt(piece.text.length);
    yield piece;
  }
}
