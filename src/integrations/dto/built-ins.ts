import type { Converter } from '../../engine/converter.js';
import { Form } from '../../engine/form.js';
import { isArray, isPlain } from '../../support/objects.js';
import { scalar } from '../../types/scalars.js';

type BufferClass = { from(value: unknown): Uint8Array; isBuffer(value: unknown): boolean };

/** As class-transformer reads it: text as UTF-8, or what `JSON.stringify` makes of a Buffer. */
const bufferType = (Buffer: BufferClass): Converter =>
  scalar({
    kind: 'unknown',
    expected: 'text or a Buffer',
    form: Form.string | Form.empty | Form.object,
    is: Buffer.isBuffer,
    read(value) {
      const isWritten = isPlain(value) && value.type === 'Buffer' && isArray(value.data);
      const isBytes = ArrayBuffer.isView(value);
      return typeof value === 'string' || isWritten || isBytes ? Buffer.from(value) : undefined;
    },
  });

/** The type for a `@Type` that names Node's Buffer, which is told without touching it in a browser. */
export function bufferTypeOf(spec: unknown): Converter | undefined {
  const { Buffer } = globalThis as { Buffer?: BufferClass };
  return Buffer && spec === Buffer ? bufferType(Buffer) : undefined;
}

/** JSON text gives a bigint for a long integer, where `JSON.parse` would have given a number. */
export const roundingIntegers = (type: Converter): Converter => ({
  ...type,
  inflater(scope) {
    const inflate = type.inflater(scope);
    const round = (value: unknown) => (typeof value === 'bigint' ? Number(value) : value);
    const isLong = (value: unknown) =>
      typeof value === 'bigint' && !Number.isSafeInteger(round(value));
    return (value, run, depth, parent, input) => {
      const rounded = isArray(value) && value.some(isLong) ? value.map(round) : value;
      return inflate(isLong(value) ? round(value) : rounded, run, depth, parent, input);
    };
  },
});
