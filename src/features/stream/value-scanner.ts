const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const OPEN_BRACKET = 0x5b;
const CLOSE_BRACKET = 0x5d;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;

/** What numbers, `true`, `false` and `null` are made of. */
const WORD = /[\w.+-]*/y;

/** Finds where a value ends, over any number of pieces. It checks nothing: `JSON.parse` does that. */
export class ValueScanner {
  /** The value is neither a string nor a container. */
  isWord = false;
  private depth = 0;
  private inString = false;
  /** The last piece ended on the backslash of an escape. */
  private inEscape = false;

  begin(first: string): void {
    this.isWord = first !== '{' && first !== '[' && first !== '"';
  }

  /** The offset after the value, or -1 if it goes on into the next piece. */
  scan(text: string, from: number): number {
    if (this.isWord) return endOfWord(text, from);
    let at = from;
    if (this.inString) {
      at = this.endOfString(text, this.inEscape ? at + 1 : at);
      if (at < 0 || this.depth === 0) return at;
    }
    while (at < text.length) {
      const code = text.charCodeAt(at++);
      if (code === QUOTE) {
        at = this.endOfString(text, at);
        if (at < 0 || this.depth === 0) return at;
      } else if (code === OPEN_BRACE || code === OPEN_BRACKET) {
        this.depth++;
      } else if (code === CLOSE_BRACE || code === CLOSE_BRACKET) {
        if (--this.depth === 0) return at;
      }
    }
    return -1;
  }

  private endOfString(text: string, from: number): number {
    let at = from;
    while (at < text.length) {
      const code = text.charCodeAt(at++);
      if (code === BACKSLASH) at++;
      else if (code === QUOTE) {
        this.inString = false;
        return at;
      }
    }
    this.inString = true;
    this.inEscape = at > text.length;
    return -1;
  }
}

function endOfWord(text: string, from: number): number {
  WORD.lastIndex = from;
  WORD.test(text);
  return WORD.lastIndex < text.length ? WORD.lastIndex : -1;
}
