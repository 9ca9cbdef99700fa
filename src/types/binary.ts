import type { Converter } from '../engine/converter.js';
import { Form } from '../engine/form.js';
import { runExtra } from '../engine/run.js';
import { tagOf } from '../support/objects.js';
import { fromText, scalar } from './scalars.js';

// Files are told by their tags. A global may be absent, slow to load, or of another realm.

/** Is it a `File` or a `Blob`? */
export const isFile = (value: unknown): boolean => /^(File|Blob)$/.test(tagOf(value));

/** Set once a call has deflated a file, which `JSON.stringify` would write as `{}`. */
export const holdsFiles = /* @__PURE__ */ runExtra<boolean>();

export const binaryType = (name: string): Converter =>
  name === 'Uint8Array' ? bytes() : fileType(name);

/** `File` or `Blob`: the object itself. Every `File` is a `Blob` too. */
const fileType = (name: string): Converter =>
  scalar({
    kind: 'file',
    expected: `a ${name}`,
    form: Form.object,
    is: (value) => [name, 'File'].includes(tagOf(value)),
    write(value, run) {
      holdsFiles.set(run, true);
      return value;
    },
  });

const bytes = () =>
  scalar<Uint8Array>({
    kind: 'bytes',
    expected: 'base64 text',
    form: Form.string | Form.empty,
    is: (value) => tagOf(value) === 'Uint8Array',
    // `atob` passes over spaces, and would give other bytes.
    remark: (value) =>
      typeof value === 'string' && value.includes(' ') && 'it has a space, as a + becomes in a URL',
    read: fromText((text) => {
      if (text.includes(' ')) return undefined;
      const binary = atob(text.replaceAll('-', '+').replaceAll('_', '/'));
      const result = new Uint8Array(binary.length);
      for (let index = 0; index < binary.length; index++) result[index] = binary.charCodeAt(index);
      return result;
    }),
    write(value) {
      let binary = '';
      // In pieces, since a call takes only so many arguments.
      for (let start = 0; start < value.length; start += 4096) {
        binary += Reflect.apply(
          String.fromCharCode,
          undefined,
          value.subarray(start, start + 4096),
        ) as string;
      }
      return btoa(binary);
    },
  });
