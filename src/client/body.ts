import {
  entriesAt,
  type FormEntry,
  notSendableError,
  scalarText,
} from '../features/forms/to-form.js';
import { RECORD_SEPARATOR } from '../features/stream/sequence-splitter.js';
import { type Draft, serializeDraft } from '../features/text/calls.js';
import { isBytes } from '../features/text/decode.js';
import { typeError } from '../support/errors.js';
import { excerpt } from '../support/excerpt.js';
import { get, isArray, isPlain } from '../support/objects.js';
import { isFile } from '../types/binary.js';
import { validateAndDeflate, type Writing } from './check.js';
import type { BodyContent } from './endpoint.js';
import {
  essenceOf,
  firstMediaTypeIn,
  JSON_PATCH,
  mediaTypeOfFile,
  mediaTypesIn,
} from './media-types.js';
import { multipartOf, type Part } from './multipart.js';
import type { Operation } from './operation.js';
import {
  noEscape,
  type Escape,
  pairsOf,
  percentEncoded,
  reservedEncoded,
  type Style,
} from './styles.js';

/** A request's body, which can be sent again after a redirect. */
export interface Body {
  format: BodyContent['format'];
  content: string | Blob | FormData | Uint8Array;
  /** The media type, if the endpoint or the content has one. */
  mediaType?: string | undefined;
}

/** Validates a call's `body`, and serializes it in the endpoint's format. */
export async function serializeBody(
  body: Operation['body'],
  styles: Record<string, Style> | undefined,
  given: unknown,
  writing: Writing,
): Promise<Body | undefined> {
  if (given === undefined && (!body || body.optional)) return undefined;
  if (!body) throw notSendableError('this endpoint takes no body', []);
  if (body.format === 'bytes') return binaryBodyOf(given, body.mediaType);

  const draft = await validateAndDeflate(body.type, given, writing);
  const { format = draft.hasFiles ? 'multipart' : 'json' } = body;
  const mediaType = firstMediaTypeIn(body.mediaType);
  switch (format) {
    case 'json':
      return {
        format,
        content: serializeDraft(draft, writing.settings),
        mediaType: (!isArray(draft.json) && otherThanJSONPatch(body.mediaType)) || mediaType,
      };
    case 'lines':
    case 'sequence':
      return { format, content: serializeRecords(draft, format, writing), mediaType };
    case 'text':
      return { format, content: scalarText(draft.json, []), mediaType };
    case 'multipart':
      return { format, ...(await multipartOf(formPartsOf(draft, styles, noEscape))) };
    case 'form': {
      const entries = formPartsOf(draft, styles, percentEncoded).map(({ entry }) => entry);
      return { format, content: queryText(entries, []), mediaType };
    }
  }
}

/** Writes each element of a list on a line of its own, as JSON Lines or as a JSON sequence. */
function serializeRecords(draft: Draft, format: 'lines' | 'sequence', { settings }: Writing) {
  const start = format === 'sequence' ? RECORD_SEPARATOR : '';
  const lineOf = (json: unknown) => `${start}${serializeDraft({ ...draft, json }, settings)}\n`;
  return (draft.json as unknown[]).map(lineOf).join('');
}

/** Validates a call's `query` where that is one value, and returns the escaped query string. */
export async function serializeWholeQuery(
  { queryContent, styles }: Operation,
  given: unknown,
  writing: Writing,
): Promise<string> {
  const { format, content = '' } =
    (await serializeBody(queryContent, styles.query, given, writing)) ?? {};
  return format === 'form' ? (content as string) : percentEncoded(content as string);
}

/** Returns the first media type in a list other than JSON Patch, which only an array can be. */
const otherThanJSONPatch = (list: string | undefined) =>
  mediaTypesIn(list).find((each) => essenceOf(each) !== JSON_PATCH);

/** Checks that a body is a `Blob` or bytes, and picks its media type from `list`. */
async function binaryBodyOf(given: unknown, list: string | undefined): Promise<Body> {
  if (!isFile(given) && !isBytes(given))
    throw typeError(`expected a Blob or a Uint8Array, got ${excerpt(given, true)}`, 'bytes', given);
  const content = given as Blob | Uint8Array;
  return { format: 'bytes', content, mediaType: await mediaTypeOfFile(content, list) };
}

/** Returns the entries of a form, each with its media type for a multipart body. */
function formPartsOf({ json: whole }: Draft, styles: Record<string, Style> = {}, escape: Escape) {
  if (!isPlain(whole))
    throw typeError(`a form holds an object, not ${excerpt(whole, true)}`, 'object', whole);
  return Object.entries(whole).flatMap(([name, json]): Part[] => {
    const style = get(styles, name) as Style | undefined;
    const usualType = style?.style === 'json' ? 'application/json' : undefined;
    const contentType = style?.contentType ?? usualType;
    return fieldEntriesOf(name, json, style, escape).map((entry) => ({ entry, contentType }));
  });
}

/** Serializes one field of a form: by its style, or else as `toForm` does. */
function fieldEntriesOf(name: string, json: unknown, style: Style | undefined, escape: Escape) {
  // In a multipart body, each element of a list is a part of its own.
  const isSplit = escape === noEscape && style?.style === 'json' && style.explode && isArray(json);
  if (isSplit)
    return json.flatMap((item, at) =>
      pairsOf({ name, json: item, style, path: [name, at] }, escape),
    );
  const escapeValue = escape !== noEscape && style?.allowReserved ? reservedEncoded : escape;
  if (style) return pairsOf({ name, json, style, path: [name] }, escape, escapeValue);
  return entriesAt(name, json, [name]).map(([key, value]): FormEntry => [
    escape(key),
    typeof value === 'string' ? escape(value) : value,
  ]);
}

/** Joins escaped entries, as in `a=1&b=2`. */
export function queryText(entries: FormEntry[], path: string[], separator = '&'): string {
  const pairs = entries.map(([name, value]) => {
    if (typeof value === 'string') return `${name}=${value}`;
    throw notSendableError('only a multipart body can hold a file', [
      ...path,
      decodeURIComponent(name),
    ]);
  });
  return pairs.join(separator);
}
