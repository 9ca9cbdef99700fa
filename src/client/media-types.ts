import { isFile } from '../types/binary.js';
import { parseHeaderList, parseHeaderValue } from './header-values.js';

export const MERGE_PATCH = 'application/merge-patch+json';

export const JSON_PATCH = 'application/json-patch+json';

export const UNTYPED_BYTES = 'application/octet-stream';

/** Returns a media type in lower case, without its parameters. */
export const essenceOf = (mediaType: string): string =>
  parseHeaderValue(mediaType).value.toLowerCase();

export const isJSONType = (mediaType: string): boolean => /[/+]json$/.test(essenceOf(mediaType));

/** True for the formats whose items are read one at a time. */
export const isStreamFormat = (format: string): boolean =>
  /^(?:lines|sequence|events)$/.test(format);

/** Splits a list of media types, such as `image/png, image/jpeg`. */
export const mediaTypesIn = (list: string | undefined): string[] =>
  list ? parseHeaderList(list).map(({ text }) => text) : [];

/** Returns the first media type in a list that is no wildcard such as `image/*`. */
export const firstMediaTypeIn = (list: string | undefined): string | undefined =>
  mediaTypesIn(list).find((each) => !each.includes('*'));

/** The magic numbers of the formats that APIs most often list together. */
const SIGNATURES: [RegExp, string][] = [
  [/^\x89PNG/, 'image/png'],
  [/^\xff\xd8\xff/, 'image/jpeg'],
  [/^GIF8[79]a/, 'image/gif'],
  [/^RIFF.{4}WEBP/s, 'image/webp'],
  [/^%PDF-/, 'application/pdf'],
];

/** Detects a file's media type from its first bytes. */
async function sniffMediaType(file: Blob | Uint8Array): Promise<string | undefined> {
  const start = await new Blob([file]).slice(0, 12).arrayBuffer();
  const text = String.fromCharCode(...new Uint8Array(start));
  return SIGNATURES.find(([signature]) => signature.test(text))?.[1];
}

/**
 * Chooses the media type for a file. If `list` leaves a choice, that is the file's own type, or else the one
 * that its first bytes show. A file of no known type is never given one of them at random.
 */
export async function mediaTypeOfFile(
  file: Blob | Uint8Array,
  list: string | undefined,
): Promise<string | undefined> {
  const listed = mediaTypesIn(list);
  const own = (isFile(file) && (file as Blob).type) || undefined;
  if (listed.length === 0) return own;
  if (listed.length === 1 && firstMediaTypeIn(list)) return list;
  const known = own && own !== UNTYPED_BYTES ? own : await sniffMediaType(file);
  const actual = known ?? UNTYPED_BYTES;
  return listed.find((each) => essenceOf(each) === essenceOf(actual)) ?? actual;
}
