import { encodingOf, notDecodable, refuseIfCompressed } from '../text/decode.js';

/** Decodes bytes that may be cut anywhere. A byte-order mark stays in the text. */
export class Decoder {
  private encoding: string | undefined;
  /** The start of a character, or too few bytes to tell the encoding by. */
  private held = new Uint8Array(0);

  *push(chunk: Uint8Array): Generator<string> {
    const bytes = this.held.length > 0 ? joined(this.held, chunk) : chunk;
    if (!this.encoding) refuseIfCompressed(bytes);
    this.encoding ??= showsEncoding(bytes) ? encodingOf(bytes) : undefined;
    const length = this.encoding ? wholeLength(bytes, this.encoding) : 0;
    // A copy, since the source may use its buffer again.
    this.held = Uint8Array.from(bytes.subarray(length));
    if (length > 0) yield* decode(bytes.subarray(0, length), this.encoding!);
  }

  *flush(): Generator<string> {
    const { held } = this;
    if (held.length === 0) return;
    this.held = new Uint8Array(0);
    yield* decode(held, (this.encoding ??= encodingOf(held)));
  }
}

function joined(first: Uint8Array, second: Uint8Array): Uint8Array {
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** Two bytes show UTF-8, but it takes four to tell UTF-16 from UTF-32. */
const showsEncoding = (bytes: Uint8Array) =>
  bytes.length >= (encodingOf(bytes) === 'UTF-8' ? 2 : 4);

/** How many of the bytes make whole characters. */
function wholeLength(bytes: Uint8Array, encoding: string): number {
  const { length } = bytes;
  if (encoding !== 'UTF-8') {
    const even = length - (length % 2);
    const highByte = bytes[encoding === 'UTF-16LE' ? even - 1 : even - 2] ?? 0;
    const isHalfOfPair = highByte >= 0xd8 && highByte <= 0xdb;
    return isHalfOfPair ? even - 2 : even;
  }
  // A byte from each of these up starts a character of at least two, three and four bytes.
  const back = [0xc0, 0xe0, 0xf0].findIndex((lead, index) => bytes[length - 1 - index]! >= lead);
  return length - 1 - back;
}

/** Gives the text before a bad byte too, so that the items in it are not lost. */
function* decode(bytes: Uint8Array, encoding: string): Generator<string> {
  if (encoding === 'UTF-32') throw notDecodable(encoding);
  const text = (fatal: boolean) =>
    new TextDecoder(encoding, { fatal, ignoreBOM: true }).decode(bytes);
  let whole: string;
  try {
    whole = text(true);
  } catch {
    yield text(false).split('\ufffd', 1)[0]!;
    throw notDecodable(encoding);
  }
  yield whole;
}
