import { syntaxError, type TextPosition } from '../text/syntax.js';
import { Gatherer } from './gatherer.js';
import { parseItem } from './items.js';
import type { Piece } from './pieces.js';
import type { Item, Splitter } from './splitter.js';
import { STARTS_VALUE, ValueScanner } from './value-scanner.js';

/** RFC 7464 puts this before each value. */
export const RECORD_SEPARATOR = '\x1e';

/**
 * The characters skipped between values. Concatenated files may each start with a byte-order mark.
 */
const BETWEEN_VALUES = ` \t\r\n\ufeff${RECORD_SEPARATOR}`;

/** Splits consecutive JSON values, as jq prints them or as RFC 7464 defines them, into items. */
export class SequenceSplitter implements Splitter {
  private readonly gatherer: Gatherer;
  private scanner = new ValueScanner();
  private index = 0;
  /** Returns the position of the value being buffered. Undefined if there is none. */
  private start: (() => TextPosition) | undefined;

  constructor(maxBytes: number) {
    this.gatherer = new Gatherer(maxBytes, () => ({ path: [this.index] }));
  }

  push(piece: Piece, items: Item[]): void {
    const { text } = piece;
    let offset = 0;
    let separator = -1;
    while (offset < text.length) {
      if (!this.start && BETWEEN_VALUES.includes(text[offset]!)) {
        offset++;
        continue;
      }
      if (!this.start) this.beginItem(piece, offset);
      if (separator < offset) separator = findRecordEnd(text, offset);
      const end = this.scanner.scan(
        separator < text.length ? text.slice(0, separator) : text,
        offset,
      );
      if (end < 0 && separator === text.length) return this.gatherer.add(text.slice(offset));
      // A value that a separator cuts short is a bad item, and the next one starts afresh.
      if (end < 0) this.scanner = new ValueScanner();
      items.push(this.finishItem(text.slice(offset, end < 0 ? separator : end)));
      offset = end < 0 ? separator : end;
    }
  }

  end(items: Item[]): void {
    if (!this.start) return;
    const item = this.finishItem('');
    // Throw for truncated text, rather than give one bad item.
    parseItem(item, []);
    items.push(item);
  }

  private beginItem(piece: Piece, offset: number): void {
    const first = piece.text[offset]!;
    if (!STARTS_VALUE.test(first)) {
      throw syntaxError(piece.text.slice(offset, offset + 40), piece.positionAt(offset), [
        this.index,
      ]);
    }
    this.scanner.begin(first);
    this.start = () => piece.positionAt(offset);
  }

  private finishItem(lastPart: string): Item {
    const item = {
      text: this.gatherer.finish(lastPart),
      index: this.index++,
      start: this.start!,
      isAlone: true,
    };
    this.start = undefined;
    return item;
  }
}

/** Returns the offset of the next record separator, or the text's length. */
function findRecordEnd(text: string, from: number): number {
  const index = text.indexOf(RECORD_SEPARATOR, from);
  return index < 0 ? text.length : index;
}
