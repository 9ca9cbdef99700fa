import type { Converter } from '../engine/converter.js';
import { Form } from '../engine/form.js';
import { runExtra } from '../engine/run.js';
import { tagOf } from '../support/objects.js';
import { scalar } from './scalars.js';

// Files are told by their tags. A global may be absent, slow to load, or of another realm.

/** Is it a `File` or a `Blob`, or the prototype of one? */
export const isFile = (value: unknown): boolean => /^(File|Blob)$/.test(tagOf(value));

/** Set once a call has deflated a file, which `JSON.stringify` would write as `{}`. */
export const holdsFiles = /* @__PURE__ */ runExtra<boolean>();

/** `File` or `Blob`: the object itself. Every `File` is a `Blob` too. */
export const fileType = (name: string): Converter =>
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
