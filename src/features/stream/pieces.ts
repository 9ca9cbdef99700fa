import { typeError } from '../../support/errors.js';
import { excerpt } from '../../support/excerpt.js';
import { bytesOf, isBytes } from '../text/decode.js';
import type { TextPosition } from '../text/syntax.js';
import { Decoder } from './decoder.js';
import type { Chunks } from './sources.js';

/** Longer chunks are cut, which bounds the text that is held and the stack that a pattern needs. */
const PIECE_LENGTH = 2 ** 16;

/** Some of a stream's text, which knows where in the stream it lies. */
export class Piece {
  constructor(
    readonly text: string,
    readonly start: TextPosition,
  ) {}

  positionAt(offset: number): TextPosition {
    let { line } = this.start;
    let lineStart = 1 - this.start.column;
    const ends = new LineEnds(this.text);
    for (let end = ends.from(0); end < offset; end = ends.from(lineStart)) {
      line++;
      lineStart = ends.after(end);
    }
    return { line, column: offset - lineStart + 1 };
  }

  from(offset: number): Piece {
    return new Piece(this.text.slice(offset), this.positionAt(offset));
  }
}

/** Finds a text's line ends, in order: LF, CRLF or CR. */
export class LineEnds {
  private nextLF = -1;
  private nextCR = -1;

  constructor(private readonly text: string) {}

  /** Where the next one starts, or Infinity. */
  from(offset: number): number {
    if (this.nextLF < offset) this.nextLF = this.find('\n', offset);
    if (this.nextCR < offset) this.nextCR = this.find('\r', offset);
    return Math.min(this.nextLF, this.nextCR);
  }

  after(end: number): number {
    return end + (this.text.startsWith('\r\n', end) ? 2 : 1);
  }

  private find(character: string, offset: number): number {
    const index = this.text.indexOf(character, offset);
    return index < 0 ? Infinity : index;
  }
}

async function* textsOf(chunks: Chunks): AsyncGenerator<string> {
  const decoder = new Decoder();
  for await (const chunk of chunks) {
    if (typeof chunk === 'string') {
      yield* decoder.flush();
      for (let start = 0; start < chunk.length; start += PIECE_LENGTH) {
        yield chunk.slice(start, start + PIECE_LENGTH);
      }
    } else if (isBytes(chunk)) {
      const bytes = bytesOf(chunk);
      for (let start = 0; start < bytes.length; start += PIECE_LENGTH) {
        yield* decoder.push(bytes.subarray(start, start + PIECE_LENGTH));
      }
    } else {
      throw typeError(`expected chunks of text or bytes, got ${excerpt(chunk)}`, 'bytes', chunk);
    }
  }
  yield* decoder.flush();
}

/** The text of the chunks, with no byte-order mark. A CRLF that they cut in two is left as a CR. */
export async function* piecesOf(chunks: Chunks): AsyncGenerator<Piece> {
  let start: TextPosition = { line: 1, column: 1 };
  let unwanted = '\ufeff';
  for await (const text of textsOf(chunks)) {
    if (!text) continue;
    const piece = new Piece(text[0] === unwanted ? text.slice(1) : text, start);
    unwanted = text.endsWith('\r') ? '\n' : '';
    start = piece.positionAt(piece.text.length);
    yield piece;
  }
}
