// Regular expressions skip text faster than a loop over characters. The sticky ones always match.

/** Matches a character that may start a value, valid or not. */
export const STARTS_VALUE = /["[{\w.+-]/;

/** What numbers, `true`, `false` and `null` are made of. */
const WORD = /[\w.+-]*/y;

/** Up to a string's closing quote, or to a backslash that ends the text. */
const IN_STRING = /[^"\\]*(?:\\.[^"\\]*)*/sy;

/** Up to the next bracket that is in no string, or to a string that the text does not close. */
const BETWEEN_BRACKETS = /[^"[\]{}]*(?:"[^"\\]*(?:\\.[^"\\]*)*"[^"[\]{}]*)*/sy;

/** Returns the offset just past the pattern's match at `from`. */
function skip(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  pattern.test(text);
  return pattern.lastIndex;
}

/** Finds where a value ends, across any number of pieces. Validation is left to `JSON.parse`. */
export class ValueScanner {
  /** True if the value is neither a string nor a container. */
  isWord = false;
  private depth = 0;
  private inString = false;
  /** True if the last piece ended on the backslash of an escape. */
  private inEscape = false;

  /** Prepares to scan a value that starts with the character `first`. */
  begin(first: string): void {
    this.isWord = first !== '{' && first !== '[' && first !== '"';
  }

  /** Returns the offset after the value, or -1 if it continues in the next piece. */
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
