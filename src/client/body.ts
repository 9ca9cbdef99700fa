import type { Converter, Mode } from '../engine/converter.js';
import { Form } from '../engine/form.js';
import {
  entriesAt,
  formDataOf,
  type FormEntry,
  notSendable,
  scalarText,
} from '../features/forms/to-form.js';
import { splitKeys } from '../features/layout/coerced-keys.js';
import { type Draft, jsonTextOf } from '../features/text/calls.js';
import { isBytes } from '../features/text/decode.js';
import { stringifyExactly } from '../features/text/write-exactly.js';
import { bindClass } from '../metadata/bind.js';
import { makeIssue, MappingError, typeError } from '../support/errors.js';
import { excerpt } from '../support/excerpt.js';
import { type Dict, get, isArray, isPlain } from '../support/objects.js';
import { isFile } from '../types/binary.js';
import { resolve } from '../types/resolve.js';
import { checkedDraft, type Writing } from './check.js';
import type { Operation } from './operation.js';
import { asItIs, type Escape, pairsOf, percentEncoded, type Style } from './styles.js';

/** A request's body, which can be sent again after a redirect. */
export interface Body {
  content: string | Blob | FormData | Uint8Array;
  /** Undefined where `fetch` knows better, as it knows a form's boundary. */
  mediaType: string | undefined;
}

export async function bodyOf(
  { body, styles }: Operation,
  given: unknown,
  writing: Writing,
): Promise<Body | undefined> {
  if (given === undefined && (!body || body.optional)) return undefined;
  if (!body) throw notSendable('this endpoint takes no body', []);
  if (body.format === 'bytes') return bytesOf(given, body.mediaType);

  const draft = await checkedDraft(body.type, given, writing);
  const { format = draft.hasFiles ? 'multipart' : 'json', mediaType } = body;
  switch (format) {
    case 'json':
      return {
        content: jsonTextOf(draft, writing.settings),
        mediaType: mediaType ?? 'application/json',
      };
    case 'text':
      return {
        content: scalarText(draft.json, []),
        mediaType: mediaType ?? 'text/plain; charset=utf-8',
      };
    case 'multipart':
      return { content: formDataOf(entriesOf(draft, styles.body, asItIs)), mediaType: undefined };
    case 'form':
      return {
        content: queryText(entriesOf(draft, styles.body, percentEncoded), []),
        mediaType: mediaType ?? 'application/x-www-form-urlencoded',
      };
  }
}

/** A merge patch, whose values were checked when `changes` or `diff` made it. */
export function changesBodyOf({ body }: Operation, patch: unknown, mode: Mode): Body {
  if (!isPlain(patch))
    throw typeError(
      `expected what mapper.changes or mapper.diff gives, got ${excerpt(patch, true)}`,
      'object',
      patch,
    );
  if (body) checkKeysOf(patch, resolve(body.type), mode);
  const mediaType =
    body && (body.format ?? 'json') === 'json' && (body.mediaType ?? 'application/json');
  return {
    content: stringifyExactly(patch),
    mediaType: mediaType || 'application/merge-patch+json',
  };
}

/** The patch was made from a reply's class, and the endpoint's body may be another. */
function checkKeysOf(patch: Dict, body: Converter, mode: Mode): void {
  if (!(body.forms(mode) & Form.object))
    throw notSendable('this endpoint takes no merge patch, since its body is no object', []);
  const others = body.target
    ? Object.keys(splitKeys(bindClass(body.target, mode), patch).others)
    : [];
  const issueAt = (key: string) =>
    makeIssue([key], 'unknown_key', "the endpoint's body has no field for this key", {});
  if (others.length > 0) throw new MappingError(others.map(issueAt));
}

function bytesOf(given: unknown, mediaType: string | undefined): Body {
  if (!isFile(given) && !isBytes(given))
    throw typeError(`expected a Blob or a Uint8Array, got ${excerpt(given, true)}`, 'bytes', given);
  const own = isFile(given) && (given as Blob).type;
  return { content: given as Blob, mediaType: mediaType ?? (own || 'application/octet-stream') };
}

/** A field with no style is written as `toForm` writes it. */
function entriesOf(
  { json: whole }: Draft,
  styles: Record<string, Style> = {},
  escape: Escape,
): FormEntry[] {
  if (!isPlain(whole))
    throw typeError(`a form holds an object, not ${excerpt(whole, true)}`, 'object', whole);
  return Object.entries(whole).flatMap(([name, json]): FormEntry[] => {
    const style = get(styles, name) as Style | undefined;
    // In a multipart body, each element of a list is a part of its own.
    const isSplit = escape === asItIs && style?.style === 'json' && style.explode && isArray(json);
    if (isSplit)
      return json.flatMap((item, at) =>
        pairsOf({ name, json: item, style, path: [name, at] }, escape),
      );
    if (style) return pairsOf({ name, json, style, path: [name] }, escape);
    return entriesAt(name, json, [name]).map(([key, value]) => [
      escape(key),
      typeof value === 'string' ? escape(value) : value,
    ]);
  });
}

/** Entries that are escaped already, as `a=1&b=2`. */
export function queryText(entries: FormEntry[], path: string[], separator = '&'): string {
  const pairs = entries.map(([name, value]) => {
    if (typeof value === 'string') return `${name}=${value}`;
    throw notSendable('only a multipart body can hold a file', [...path, decodeURIComponent(name)]);
  });
  return pairs.join(separator);
}
