import { detectEncoding, makeEncodingError, refuseIfCompressed } from '../text/decode.js';

/** Decodes bytes that may be cut anywhere. A byte-order mark stays in the text. */
export class Decoder {
  private encoding: string | undefined;
  /** Undecoded bytes: an incomplete character, or too few bytes to detect the encoding. */
  private pendingBytes = new Uint8Array(0);

  /**
   * Yields the text of a chunk's complete characters, and keeps the remaining bytes for the next.
   */
  *push(chunk: Uint8Array): Generator<string> {
    const bytes = this.pendingBytes.length > 0 ? concatBytes(this.pendingBytes, chunk) : chunk;
    if (!this.encoding) refuseIfCompressed(bytes);
    this.encoding ??= canDetectEncoding(bytes) ? detectEncoding(bytes) : undefined;
    const length = this.encoding ? countCompleteBytes(bytes, this.encoding) : 0;
    // A copy, since the source may use its buffer again.
    this.pendingBytes = Uint8Array.from(bytes.subarray(length));
    if (length > 0) yield* decode(bytes.subarray(0, length), this.encoding!);
  }

  /** Yields the text of the remaining bytes. Throws if they end within a character. */
  *flush(): Generator<string> {
    const { pendingBytes: held } = this;
    if (held.length === 0) return;
    this.pendingBytes = new Uint8Array(0);
    yield* decode(held, (this.encoding ??= detectEncoding(held)));
  }
}

function concatBytes(first: Uint8Array, second: Uint8Array): Uint8Array {
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/**
 * True if there are enough bytes to detect the encoding: two for UTF-8, and four to tell UTF-16
 * from UTF-32.
 */
const canDetectEncoding = (bytes: Uint8Array) =>
  bytes.length >= (detectEncoding(bytes) === 'UTF-8' ? 2 : 4);

/** Returns how many of the leading bytes form complete characters. */
function countCompleteBytes(bytes: Uint8Array, encoding: string): number {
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

/**
 * Yields the decoded text. On an invalid byte it yields the text before that and then throws, so
 * that the items in it are not lost.
 */
function* decode(bytes: Uint8Array, encoding: string): Generator<string> {
  if (encoding === 'UTF-32') throw makeEncodingError(encoding);
  const text = (fatal: boolean) =>
    new TextDecoder(encoding, { fatal, ignoreBOM: true }).decode(bytes);
  let whole: string;
  try {
    whole = text(true);
  } catch {
    yield text(false).split('\ufffd', 1)[0]!;
    throw makeEncodingError(encoding);
  }
  yield whole;
}
