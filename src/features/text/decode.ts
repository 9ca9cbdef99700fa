import { mappingError } from '../../support/errors.js';
import { isObject, tagOf } from '../../support/objects.js';

export type Bytes = ArrayBufferView | ArrayBuffer;

export const isBytes = (value: unknown): value is Bytes =>
  ArrayBuffer.isView(value) || (isObject(value) && tagOf(value) === 'ArrayBuffer');

/** By the byte-order mark, or else by where the zero falls in a first character that is ASCII. */
function encodingOf([a, b, c, d]: Uint8Array): string {
  if ((a === 0 && b === 0) || (c === 0 && d === 0 && (b === 0 || b === 0xfe))) return 'UTF-32';
  if ((a === 0xff && b === 0xfe) || b === 0) return 'UTF-16LE';
  return (a === 0xfe && b === 0xff) || a === 0 ? 'UTF-16BE' : 'UTF-8';
}

/** Text from text or bytes, with no byte-order mark. It never puts U+FFFD in place of a bad byte. */
export function decodeText(input: string | Bytes, maxBytes = Infinity): string {
  // A character takes at most three bytes, so most text need not be measured.
  const size =
    typeof input !== 'string'
      ? input.byteLength
      : input.length > maxBytes || input.length * 3 <= maxBytes
        ? input.length
        : new TextEncoder().encode(input).length;
  if (size > maxBytes)
    throw mappingError('limit', `the text is longer than ${maxBytes} bytes (maxBytes)`);
  if (typeof input === 'string') return input[0] === '\ufeff' ? input.slice(1) : input;

  const bytes = ArrayBuffer.isView(input)
    ? new Uint8Array(input.buffer, input.byteOffset, size)
    : new Uint8Array(input);
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const fault = encoding === 'UTF-32' ? 'UTF-32' : `not valid ${encoding}`;
    throw mappingError('syntax', `the bytes are ${fault}; save the text as UTF-8`);
  }
}
