import { Gatherer } from '../features/stream/gatherer.js';
import { LineSplitter } from '../features/stream/line-splitter.js';
import type { Piece } from '../features/stream/pieces.js';
import { RECORD_SEPARATOR, SequenceSplitter } from '../features/stream/sequence-splitter.js';
import type { Item, Splitter } from '../features/stream/splitter.js';
import type { TextPosition } from '../features/text/syntax.js';

/** JSON Lines, or else values over any number of lines, as `isFirstOfLines` says of the first line. */
export class LinesOrSequence implements Splitter {
  private chosen: Splitter | undefined;
  /** What has come before the first line's end. */
  private readonly held: Piece[] = [];
  private readonly firstLine: LineSplitter;

  constructor(
    private readonly maxBytes: number,
    private readonly isFirstOfLines: (line: string) => boolean,
  ) {
    this.firstLine = new LineSplitter(maxBytes);
  }

  push(piece: Piece, items: Item[]): void {
    if (this.chosen) return this.chosen.push(piece, items);
    this.held.push(piece);
    const lines: Item[] = [];
    this.firstLine.push(piece, lines);
    if (lines[0]) this.choose(this.isFirstOfLines(lines[0].text), items);
  }

  end(items: Item[]): void {
    if (!this.chosen) this.choose(false, items);
    this.chosen!.end(items);
  }

  private choose(isLines: boolean, items: Item[]): void {
    const start = this.held.find(({ text }) => text.trim())?.text.trimStart()[0] ?? '';
    const isSequence = start === '{' || start === RECORD_SEPARATOR;
    this.chosen = new (isLines ? LineSplitter : isSequence ? SequenceSplitter : WholeText)(
      this.maxBytes,
    );
    for (const piece of this.held.splice(0)) this.chosen.push(piece, items);
  }
}

/** Text that is at best one lone value. It is kept whole, so that an error can tell what it is. */
class WholeText implements Splitter {
  private readonly gatherer: Gatherer;
  private start: TextPosition | undefined;

  constructor(maxBytes: number) {
    this.gatherer = new Gatherer(maxBytes, () => ({ path: [] }));
  }

  push(piece: Piece): void {
    this.start ??= piece.start;
    this.gatherer.add(piece.text);
  }

  end(items: Item[]): void {
    items.push({ text: this.gatherer.finish(), index: 0, start: () => this.start! });
  }
}
