import { mappingError, type Path } from '../../support/errors.js';
import { isLongerThan, utf8Length } from '../text/decode.js';
import { onLine } from './splitter.js';

/** Gathers one value's text from the pieces that it lies in, up to `maxBytes`. */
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
    if (this.size > this.maxBytes) this.refuse();
    this.text += part;
  }

  /** Gives the whole text, and starts again. */
  finish(lastPart = ''): string {
    const text = this.text + lastPart;
    if (isLongerThan(text, this.maxBytes)) this.refuse();
    this.text = '';
    this.size = 0;
    return text;
  }

  private refuse(): never {
    const { path, line } = this.place();
    const message = `the value is longer than ${this.maxBytes} bytes (maxBytes)`;
    throw mappingError(
      'limit',
      onLine(message, line),
      { reason: 'maxBytes', max: this.maxBytes, line },
      path,
    );
  }
}
