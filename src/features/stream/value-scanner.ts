// Patterns do the skipping, since they run faster than a loop over characters. None can fail.

export const STARTS_VALUE = /["[{\w.+-]/;

/** What numbers, `true`, `false` and `null` are made of. */
const WORD = /[\w.+-]*/y;

/** Up to a string's closing quote, or to a backslash that ends the text. */
const IN_STRING = /[^"\\]*(?:\\.[^"\\]*)*/sy;

/** Up to the next bracket that is in no string, or to a string that the text does not close. */
const BETWEEN_BRACKETS = /[^"[\]{}]*(?:"[^"\\]*(?:\\.[^"\\]*)*"[^"[\]{}]*)*/sy;

function skip(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  pattern.test(text);
  return pattern.lastIndex;
}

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
    if (this.isWord) {
      const end = skip(WORD, text, from);
      return end < text.length ? end : -1;
    }
    let at = from;
    while (at < text.length) {
      at = this.inString ? this.skipString(text, at) : this.skipToBracket(text, at);
      if (this.depth === 0 && !this.inString) return at;
    }
    return -1;
  }

  private skipToBracket(text: string, from: number): number {
    const at = this.depth > 0 ? skip(BETWEEN_BRACKETS, text, from) : from;
    const character = text.charAt(at);
    if (character === '{' || character === '[') this.depth++;
    else if (character === '}' || character === ']') this.depth--;
    else this.inString = character === '"';
    return at + 1;
  }

  private skipString(text: string, from: number): number {
    const at = skip(IN_STRING, text, this.inEscape ? from + 1 : from);
    const character = text.charAt(at);
    this.inEscape = character === '\\';
    this.inString = character !== '"';
    return at + 1;
  }
}
