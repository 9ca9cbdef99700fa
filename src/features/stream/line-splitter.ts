import type { TextPosition } from '../text/syntax.js';
import { Gatherer } from './gatherer.js';
import { parseItem } from './items.js';
import { LineEnds, type Piece } from './pieces.js';
import type { Item, Splitter } from './splitter.js';

/** JSON Lines: each line that is not blank is an item. */
export class LineSplitter implements Splitter {
  private readonly gatherer: Gatherer;
  private index = 0;
  /** Where the line that is being gathered began. */
  private start: TextPosition = { line: 1, column: 1 };

  constructor(maxBytes: number) {
    this.gatherer = new Gatherer(maxBytes, () => ({ path: [this.index], line: this.start.line }));
  }

  push({ text, start }: Piece, items: Item[]): void {
    if (this.gatherer.isEmpty) this.start = start;
    const ends = new LineEnds(text);
    let offset = 0;
    for (let end = ends.from(0); end < text.length; end = ends.from(offset)) {
      const item = this.finishLine(text.slice(offset, end));
      if (item) items.push(item);
      offset = ends.after(end);
    }
    this.gatherer.add(text.slice(offset));
  }

  end(items: Item[]): void {
    const item = this.finishLine('');
    if (!item) return;
    // With no line end, text that is no JSON may be cut off, which must not pass as one bad item.
    parseItem(item, []);
    items.push(item);
  }

  private finishLine(lastPart: string): Item | undefined {
    const { start } = this;
    const line = this.gatherer.finish(lastPart);
    this.start = { line: start.line + 1, column: 1 };
    if (!line.trim()) return undefined;
    // Files that were joined end to end each bring their byte-order mark.
    const text = line[0] === '\ufeff' ? line.slice(1) : line;
    return { text, index: this.index++, line: start.line, start: () => start };
  }
}
