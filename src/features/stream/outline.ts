import type { Path } from '../../support/errors.js';

/** What the grammar allows next. In place of a `first` value or key, the container may close. */
type Next = 'value' | 'first value' | 'key' | 'first key' | 'colon' | 'comma' | 'nothing';

/**
 * Tracks the open containers of a JSON text, and what may come next. Keys and other values are
 * scanned elsewhere.
 */
export class Outline {
  /** A key for each open object, and an index for each open array. */
  readonly path: Path = [];
  private next: Next = 'value';

  get wantsValue(): boolean {
    return this.next === 'value' || this.next === 'first value';
  }

  get wantsKey(): boolean {
    return this.next === 'key' || this.next === 'first key';
  }

  get isComplete(): boolean {
    return this.next === 'nothing';
  }

  private get inArray(): boolean {
    return typeof this.path[this.path.length - 1] === 'number';
  }

  open(bracket: '[' | '{'): void {
    this.path.push(bracket === '[' ? 0 : '');
    this.next = bracket === '[' ? 'first value' : 'first key';
  }

  /** Advances past an object's key. */
  takeKey(key: string): void {
    this.path[this.path.length - 1] = key;
    this.next = 'colon';
  }

  /** Advances past a complete value. */
  takeValue(): void {
    this.next = this.path.length > 0 ? 'comma' : 'nothing';
  }

  /** Consumes the character and returns true, if it is a comma or colon that is allowed here. */
  takeSeparator(character: string): boolean {
    const { path, next, inArray } = this;
    if (character === ':' && next === 'colon') this.next = 'value';
    else if (character === ',' && next === 'comma') {
      if (inArray) (path[path.length - 1] as number)++;
      this.next = inArray ? 'value' : 'key';
    } else return false;
    return true;
  }

  /**
   * Closes the innermost container and returns true, if the character is its bracket and is
   * allowed.
   */
  close(character: string): boolean {
    const { next } = this;
    const mayClose = next === 'comma' || next === 'first value' || next === 'first key';
    if (!mayClose || character !== (this.inArray ? ']' : '}')) return false;
    this.path.pop();
    this.takeValue();
    return true;
  }

  /**
   * Returns a short JSON prefix that puts a parser in the current state. It replaces the discarded
   * text when a syntax error is diagnosed.
   */
  getEquivalentPrefix(): string {
    if (this.path.length === 0) return this.isComplete ? '""' : '';
    return (this.inArray ? IN_ARRAY : IN_OBJECT)[this.next]!;
  }
}

type Prefixes = Partial<Record<Next, string>>;

const IN_ARRAY: Prefixes = { 'first value': '[', comma: '[""', value: '["",' };

const IN_OBJECT: Prefixes = {
  'first key': '{',
  colon: '{""',
  value: '{"":',
  comma: '{"":""',
  key: '{"":"",',
};
