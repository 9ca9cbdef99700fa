import { type RunSettings, tooDeepIssue } from '../../engine/run.js';
import { MappingError, type Path } from '../../support/errors.js';
import { makeInvalidJSONError, syntaxError, type TextPosition } from '../text/syntax.js';
import { Gatherer } from './gatherer.js';
import { Outline } from './outline.js';
import { PathFollower } from './path-follower.js';
import type { Piece } from './pieces.js';
import { type Item, PASS_SEQUENCE, type Splitter } from './splitter.js';
import { STARTS_VALUE, ValueScanner } from './value-scanner.js';

const isSpace = (character: string) =>
  character === ' ' || character === '\n' || character === '\r' || character === '\t';

/**
 * Splits a JSON document into the elements of the array at the path `at`. Each element is buffered
 * whole. The JSON around them is validated token by token and discarded, so it may be of any size.
 */
export class ArraySplitter implements Splitter {
  private readonly outline = new Outline();
  private readonly scanner = new ValueScanner();
  private readonly follower: PathFollower;
  private readonly gatherer: Gatherer;
  /** Returns the position of the value or key being buffered. Undefined if there is none. */
  private start: (() => TextPosition) | undefined;
  private lastPiece: Piece | undefined;
  /** The lines on which the root opened and closed. */
  private readonly rootLines: number[] = [];
  /** The splitter that takes the rest of the text, once a second top-level value has begun. */
  private next: Splitter | undefined;

  /**
   * With `moreValues`, the array may be followed by other top-level values. The splitter that it
   * returns then takes the rest of the text.
   */
  constructor(
    at: Readonly<Path>,
    private readonly settings: RunSettings,
    private readonly moreValues?: (isLines: boolean) => Splitter,
  ) {
    this.follower = new PathFollower(at);
    this.gatherer = new Gatherer(settings.maxBytes, () => ({ path: this.pathOfValue() }));
  }

  push(piece: Piece, items: Item[]): void {
    const { text } = piece;
    this.lastPiece = piece;
    let offset = 0;
    while (offset < text.length && !this.next) {
      if (!this.start) {
        if (this.takeCharacter(piece, offset)) offset++;
        continue;
      }
      const end = this.scanner.scan(text, offset);
      if (end < 0) return this.gatherer.add(text.slice(offset));
      const item = this.takeValue(this.gatherer.finish(text.slice(offset, end)));
      if (item) items.push(item);
      offset = end;
    }
    this.next?.push(piece.sliceFrom(offset), items);
  }

  end(items: Item[]): void {
    if (this.next) return this.next.end(items);
    const { outline, start, lastPiece } = this;
    if (outline.isComplete) return;
    const text = this.gatherer.finish();
    // Only the end of the text ends a number that is the whole document.
    if (start && outline.path.length === 0) this.takeValue(text);
    throw this.makeSyntaxError(text, start?.() ?? lastPiece!.positionAt(lastPiece!.text.length));
  }

  /**
   * Consumes whitespace or punctuation, and returns true. Otherwise starts a value or key, or
   * handles unexpected text, and returns false without consuming the character.
   */
  private takeCharacter(piece: Piece, offset: number): boolean {
    const { outline } = this;
    const character = piece.text[offset]!;
    if (outline.takeSeparator(character) || isSpace(character)) return true;
    if (outline.close(character)) {
      this.follower.leaveContainer(outline.path);
      if (outline.isComplete) this.rootLines.push(piece.positionAt(offset).line);
      return true;
    }
    const isContainer = character === '[' || character === '{';
    if (isContainer && outline.wantsValue && !this.follower.isItem(outline.path)) {
      if (outline.path.length === 0) this.rootLines.push(piece.positionAt(offset).line);
      this.open(character);
      return true;
    }
    const isValue = outline.wantsValue && (isContainer || STARTS_VALUE.test(character));
    if (isValue || (outline.wantsKey && character === '"')) {
      this.scanner.begin(character);
      this.start = () => piece.positionAt(offset);
    } else
      this.handleUnexpectedText(piece.text.slice(offset, offset + 40), piece.positionAt(offset));
    return false;
  }

  /**
   * Enters a container that is not an item. Throws if it is of the wrong kind for `at`, or too
   * deep.
   */
  private open(bracket: '[' | '{'): void {
    const { path } = this.outline;
    const { maxDepth } = this.settings;
    this.follower.visitValue(path, bracket === '[' ? [] : {});
    if (path.length >= maxDepth) {
      throw new MappingError([tooDeepIssue(maxDepth, [...path])]);
    }
    this.outline.open(bracket);
  }

  /**
   * Throws a syntax error for text that the grammar does not allow, unless it starts another
   * top-level value and `moreValues` supplies a splitter for it.
   */
  private handleUnexpectedText(text: string, position: TextPosition): void {
    const [first, last] = this.rootLines;
    const { line } = position;
    const startsAnother = line === last ? /["[{]/.test(text[0]!) : STARTS_VALUE.test(text[0]!);
    if (last === undefined || !startsAnother) throw this.makeSyntaxError(`${text}\n`, position);
    const isLines = first === last && line > last;
    this.next = this.moreValues?.(isLines);
    if (this.next) return;
    const remedy = isLines ? "for JSON Lines, pass format: 'lines'" : PASS_SEQUENCE;
    throw makeInvalidJSONError(`the document has ended; ${remedy}`, position);
  }

  /**
   * Consumes the complete text of a value or key. Returns an `Item` if it is an element of the
   * array.
   */
  private takeValue(text: string): Item | undefined {
    const { outline, follower } = this;
    const { path } = outline;
    const start = this.start!;
    this.start = undefined;
    if (follower.isItem(path)) {
      // An invalid bare word ends the stream: no brackets or quotes show that it was meant as an item.
      if (this.scanner.isWord) this.parse(text, start);
      outline.takeValue();
      return { text, index: path[path.length - 1] as number, start };
    }
    const value = this.parse(text, start);
    if (outline.wantsKey) outline.takeKey(value as string);
    else {
      follower.visitValue(path, value);
      outline.takeValue();
    }
    return undefined;
  }

  private parse(text: string, start: () => TextPosition): unknown {
    try {
      return JSON.parse(text);
    } catch {
      throw this.makeSyntaxError(`${text}\n`, start());
    }
  }

  /** Returns the path of the value being read, or that of its container between values. */
  private pathOfValue(): Path {
    const { path, wantsValue } = this.outline;
    return wantsValue ? [...path] : path.slice(0, -1);
  }

  /** Makes the syntax error for `text`, which starts at this position and is not valid there. */
  private makeSyntaxError(text: string, { line, column }: TextPosition): MappingError {
    const standIn = this.outline.getEquivalentPrefix();
    return syntaxError(
      standIn + text,
      { line, column: column - standIn.length },
      this.pathOfValue(),
    );
  }
}
