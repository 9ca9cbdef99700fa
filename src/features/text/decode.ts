import { type MappingError, mappingError } from '../../support/errors.js';
import { isObject, tagOf } from '../../support/objects.js';

export type Bytes = ArrayBufferView | ArrayBuffer;

export const isBytes = (value: unknown): value is Bytes =>
  ArrayBuffer.isView(value) || (isObject(value) && tagOf(value) === 'ArrayBuffer');

/**
 * Detects the encoding from the byte-order mark, or else from the zero bytes of an ASCII first
 * character. The default is UTF-8.
 */
export function detectEncoding([a, b, c, d]: Uint8Array): string {
  if ((a === 0 && b === 0) || (c === 0 && d === 0 && (b === 0 || b === 0xfe))) return 'UTF-32';
  if ((a === 0xff && b === 0xfe) || b === 0) return 'UTF-16LE';
  return (a === 0xfe && b === 0xff) || a === 0 ? 'UTF-16BE' : 'UTF-8';
}

/** Returns a `Uint8Array` over the same memory. */
export const viewAsUint8Array = (input: Bytes): Uint8Array =>
  ArrayBuffer.isView(input)
    ? new Uint8Array(input.buffer, input.byteOffset, input.byteLength)
    : new Uint8Array(input);

export const utf8Length = (text: string): number => new TextEncoder().encode(text).length;

/** True if the bytes, or the text as UTF-8, take more than `maxBytes`. */
export function isLongerThan(input: string | Bytes, maxBytes: number): boolean {
  if (typeof input !== 'string') return input.byteLength > maxBytes;
  // A UTF-16 code unit takes at most three bytes, so most text need not be measured.
  if (input.length * 3 <= maxBytes) return false;
  return input.length > maxBytes || utf8Length(input) > maxBytes;
}

/** Compression formats by their first two bytes, in hex. None of these can start JSON. */
const COMPRESSION_FORMATS: Record<string, string> = {
  '1f8b': 'gzip',
  '28b5': 'Zstandard',
  fd37: 'xz',
  '789c': 'zlib',
  '78da': 'zlib',
};

/** Returns the name of the compression format that the bytes start with, or undefined. */
export const detectCompression = ([a = 0, b = 0]: Uint8Array): string | undefined =>
  COMPRESSION_FORMATS[(a * 256 + b).toString(16)];

/** Throws a `syntax` error if the bytes are compressed. */
export function refuseIfCompressed(bytes: Uint8Array): void {
  const packing = detectCompression(bytes);
  if (!packing) return;
  const example = packing === 'gzip' ? ", as with new DecompressionStream('gzip')" : '';
  throw mappingError(
    'syntax',
    `the bytes are compressed with ${packing}; decompress them first${example}`,
    { reason: 'compressed' },
  );
}

/**
 * Makes the error for bytes that are invalid in their encoding, or are UTF-32, which is
 * unsupported.
 */
export function makeEncodingError(encoding: string): MappingError {
  const fault = encoding === 'UTF-32' ? 'UTF-32' : `not valid ${encoding}`;
  return mappingError('syntax', `the bytes are ${fault}; save the text as UTF-8`, {
    reason: 'encoding',
  });
}

/**
 * Returns text or bytes as a string with no byte-order mark. Throws if the input is too long,
 * compressed or badly encoded: an invalid byte never becomes U+FFFD.
 */
export function decodeText(input: string | Bytes, maxBytes = Infinity): string {
  if (isLongerThan(input, maxBytes))
    throw mappingError('limit', `the text is longer than ${maxBytes} bytes (maxBytes)`, {
      reason: 'maxBytes',
      max: maxBytes,
    });
  if (typeof input === 'string') return input[0] === '\ufeff' ? input.slice(1) : input;

  const bytes = viewAsUint8Array(input);
  refuseIfCompressed(bytes);
  const encoding = detectEncoding(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw makeEncodingError(encoding);
  }
}
