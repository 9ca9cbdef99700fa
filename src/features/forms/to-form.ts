import { deflaterFor, type ToJSONOptions } from '../../calls/deflate.js';
import { type Settings, settingsOf } from '../../calls/settings.js';
import { mappingError, type Path, typeError } from '../../support/errors.js';
import { excerpt } from '../../support/excerpt.js';
import { isArray, isPlain } from '../../support/objects.js';
import { Spelled } from '../../support/spelled.js';
import { wordedError } from '../../support/wording.js';
import { isFile } from '../../types/binary.js';
import { deflateForText } from '../text/calls.js';

type Global<Name extends string> =
  typeof globalThis extends Record<Name, { prototype: infer T }> ? T : never;

/** A `URLSearchParams`, or a `FormData` if it holds a file. */
export type WrittenForm = Global<'URLSearchParams'> | Global<'FormData'>;

/** An input's name, and its text or its file. */
export type FormEntry = [name: string, value: string | Blob];

const OWN_OPTIONS = { type: {} };

/**
 * Implements `toForm`: deflates a value to a `URLSearchParams`, or a `FormData` if it holds a file.
 */
export function deflateForm(
  value: unknown,
  options: ToJSONOptions | undefined,
  base: Settings,
): WrittenForm {
  const settings = settingsOf(base, options, OWN_OPTIONS);
  const { json, hasFiles } = deflateForText(
    deflaterFor(value, options?.type, settings.mode),
    value,
    settings,
  );
  try {
    if (!isPlain(json) && !isArray(json))
      throw typeError(
        `a form holds an object or a list, not ${excerpt(json, true)}`,
        'object',
        json,
      );
    const entries = Object.entries(json).flatMap(([key, item]) => entriesAt(key, item, [key]));
    return hasFiles ? formDataOf(entries) : new URLSearchParams(entries as [string, string][]);
  } catch (error) {
    throw wordedError(error, settings.messages);
  }
}

/** Builds a `FormData` from these entries. */
export function formDataOf(entries: FormEntry[]): FormData {
  const form = new FormData();
  for (const [name, value] of entries) form.append(name, value);
  return form;
}

/** Returns the error for a value that a form or a request cannot represent. */
export const notSendableError = (message: string, path: Path) =>
  mappingError('constraint', message, { reason: 'not_sendable' }, path);

/** Returns the text of a JSON scalar, or '' for null. Throws if it has a lone surrogate. */
export function scalarText(json: unknown, path: Path): string {
  const text = json instanceof Spelled ? json.text : String(json ?? '');
  // It has no UTF-8, and would be replaced in silence.
  if (/\p{Surrogate}/u.test(text))
    throw notSendableError('the text has half of a surrogate pair', path);
  return text;
}

/** True if the value is neither a plain object nor an array. A file counts as a scalar. */
export const isFormScalar = (json: unknown): boolean => !isPlain(json) && !isArray(json);

/**
 * Serializes a JSON value under a name: `a=1&a=2` for a list of scalars, and otherwise `a[0][b]=1`.
 */
export function entriesAt(name: string, json: unknown, path: Path): FormEntry[] {
  if (json == null) return [];
  if (isFormScalar(json))
    return [[scalarText(name, path), isFile(json) ? (json as Blob) : scalarText(json, path)]];
  if (!isArray(json)) {
    return Object.entries(json).flatMap(([key, item]) => {
      if (!/^[^[\]]+$/.test(key))
        throw notSendableError('a form cannot have a key that is empty or has brackets', [
          ...path,
          key,
        ]);
      return entriesAt(`${name}[${key}]`, item, [...path, key]);
    });
  }
  const repeats = json.every((item) => item !== null && isFormScalar(item));
  return json.flatMap((item, index) => {
    const entries = entriesAt(repeats ? name : `${name}[${index}]`, item ?? '', [...path, index]);
    if (entries.length === 0)
      throw notSendableError('a form cannot have an empty element', [...path, index]);
    return entries;
  });
}
