import { Gatherer } from '../features/stream/gatherer.js';
import { LineSplitter } from '../features/stream/line-splitter.js';
import type { Piece } from '../features/stream/pieces.js';
import type { Item, Splitter } from '../features/stream/splitter.js';
import type { TextPosition } from '../features/text/syntax.js';

/** JSON Lines, or else one document over many lines, as `isFirstOfLines` says of the first line. */
export class LinesOrDocument implements Splitter {
  private format: 'lines' | 'document' | undefined;
  private readonly lines: LineSplitter;
  private readonly document: Gatherer;
  private start: TextPosition | undefined;

  constructor(
    maxBytes: number,
    private readonly isFirstOfLines: (line: string) => boolean,
  ) {
    this.lines = new LineSplitter(maxBytes);
    this.document = new Gatherer(maxBytes, () => ({ path: [] }));
  }

  push(piece: Piece, items: Item[]): void {
    this.start ??= piece.start;
    if (this.format !== 'lines') this.document.add(piece.text);
    if (this.format !== 'document') this.lines.push(piece, items);
    if (items[0]) this.format ??= this.isFirstOfLines(items[0].text) ? 'lines' : 'document';
    if (this.format === 'document') items.length = 0;
  }

  end(items: Item[]): void {
    if (this.format === 'lines') this.lines.end(items);
    else items.push({ text: this.document.finish(), index: 0, start: () => this.start! });
  }
}
