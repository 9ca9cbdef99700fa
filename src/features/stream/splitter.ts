import { mappingError, type Path } from '../../support/errors.js';
import { isLongerThan, utf8Length } from '../text/decode.js';
import type { Position } from '../text/syntax.js';
import type { Piece } from './pieces.js';

/** The text of one element or line, which nobody has yet checked to be JSON. */
export interface Item {
  readonly text: string;
  readonly index: number;
  /** Set in JSON Lines. */
  readonly line?: number;
  /** A function, since only an error needs it. */
  readonly start: () => Position;
}

/** Cuts a stream's text into items. What it throws ends the stream. */
export interface Splitter {
  /** The items that this piece completes. They must all be taken before the next call. */
  push(piece: Piece): Iterable<Item>;
  /** There is no more text. */
  end(): Iterable<Item>;
}

export const onLine = (message: string, line: number | undefined): string =>
  line ? `${message} (line ${line})` : message;

/** Gathers one value's text from the pieces that it lies in, up to `maxBytes`. */
export class Gatherer {
  private text = '';
  private size = 0;

  constructor(
    private readonly maxBytes: number,
    private readonly place: () => { path: Path; line?: number },
  ) {}

  get isEmpty(): boolean {
    return this.text === '';
  }

  add(part: string): void {
    // Each half of a surrogate pair would count as three bytes, where the whole has four.
    this.size += utf8Length(part) - (/^[\udc00-\udfff]/.test(part) ? 2 : 0);
    if (this.size > this.maxBytes) this.refuse();
    this.text += part;
  }

  /** Gives the whole text, and starts again. */
  finish(lastPart = ''): string {
    const text = this.text + lastPart;
    if (isLongerThan(text, this.maxBytes)) this.refuse();
    this.text = '';
    this.size = 0;
    return text;
  }

  private refuse(): never {
    const { path, line } = this.place();
    const message = `the value is longer than ${this.maxBytes} bytes (maxBytes)`;
    throw mappingError('limit', onLine(message, line), path);
  }
}
