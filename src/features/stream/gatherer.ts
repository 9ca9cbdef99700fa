import { mappingError, type Path } from '../../support/errors.js';
import { isLongerThan, utf8Length } from '../text/decode.js';
import { appendLineNumber } from './splitter.js';

/** Buffers one value's text across pieces. Throws once it is longer than `maxBytes`. */
export class Gatherer {
  private text = '';
  private size = 0;

  constructor(
    private readonly maxBytes: number,
    private readonly place: () => { path: Path; line?: number },
  ) {}

  get isEmpty(): boolean {
    return this.text === '';
  }

  add(part: string): void {
    // Each half of a surrogate pair would count as three bytes, where the whole has four.
    this.size += utf8Length(part) - (/^[\udc00-\udfff]/.test(part) ? 2 : 0);
    if (this.size > this.maxBytes) this.throwTooLong();
    this.text += part;
  }

  /** Returns the buffered text followed by `lastPart`, and empties the buffer. */
  finish(lastPart = ''): string {
    const text = this.text + lastPart;
    if (isLongerThan(text, this.maxBytes)) this.throwTooLong();
    this.text = '';
    this.size = 0;
    return text;
  }

  private throwTooLong(): never {
    const { path, line } = this.place();
    const message = `the value is longer than ${this.maxBytes} bytes (maxBytes)`;
    throw mappingError(
      'limit',
      appendLineNumber(message, line),
      { reason: 'maxBytes', max: this.maxBytes, line },
      path,
    );
  }
}
