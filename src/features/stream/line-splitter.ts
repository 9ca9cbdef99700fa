import type { TextPosition } from '../text/syntax.js';
import { Gatherer } from './gatherer.js';
import { parseItem } from './items.js';
import { LineEnds, type Piece } from './pieces.js';
import type { Item, Splitter } from './splitter.js';

/** Splits JSON Lines: each line that is not blank is an item. */
export class LineSplitter implements Splitter {
  private readonly gatherer: Gatherer;
  private index = 0;
  /** The position of the line being buffered. */
  private start: TextPosition = { line: 1, column: 1 };

  constructor(maxBytes: number) {
    this.gatherer = new Gatherer(maxBytes, () => ({ path: [this.index], line: this.start.line }));
  }

  push({ text, start }: Piece, items: Item[]): void {
    if (this.gatherer.isEmpty) this.start = start;
    const ends = new LineEnds(text);
    let offset = 0;
    for (let end = ends.findNext(0); end < text.length; end = ends.findNext(offset)) {
      const item = this.finishLine(text.slice(offset, end));
      if (item) items.push(item);
      offset = ends.skipPast(end);
    }
    this.gatherer.add(text.slice(offset));
  }

  end(items: Item[]): void {
    const item = this.finishLine('');
    if (!item) return;
    // An invalid last line with no line end may be truncated, so throw rather than give one bad item.
    parseItem(item, []);
    items.push(item);
  }

  /** Ends the buffered line, and returns it as an item unless it is blank. */
  private finishLine(lastPart: string): Item | undefined {
    const { start } = this;
    const line = this.gatherer.finish(lastPart);
    this.start = { line: start.line + 1, column: 1 };
    if (!line.trim()) return undefined;
    // Concatenated files may each start with a byte-order mark.
    const text = line[0] === '\ufeff' ? line.slice(1) : line;
    return { text, index: this.index++, line: start.line, start: () => start };
  }
}
