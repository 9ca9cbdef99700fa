import { parseHeaderValue } from '../../../client/header-values.js';
import { essenceOf, MERGE_PATCH } from '../../../client/media-types.js';
import { isArray } from '../../../support/objects.js';
import type { Schema } from '../../json-schema/schema-index.js';
import type { ContentNode } from '../../source/endpoints.js';
import type { ApiDocument, Operation } from './document.js';

type Format = ContentNode['format'];

/** One way in which a body may be sent. */
export interface Media {
  mediaType: string;
  format: Format;
  schema: Schema | undefined;
  /** How each property of a form is written. */
  encodings: [name: string, encoding: Schema][];
}

const FORMATS: [RegExp, Format][] = [
  [/^text\/event-stream/, 'events'],
  [/ndjson|jsonl|json-lines|stream\+json/, 'lines'],
  [/[/+]json *(?:;|$)/, 'json'],
  [/x-www-form-urlencoded/, 'form'],
  [/^multipart\/form-data/, 'multipart'],
  [/^text\/|[/+](?:xml|yaml|x-yaml|sdp) *(?:;|$)/, 'text'],
];

/** Does a schema stand for a file's bytes? */
export const isBinary = ({ type, format, contentMediaType, contentEncoding }: Schema): boolean =>
  type === 'file' ||
  format === 'binary' ||
  (!!contentMediaType && !contentEncoding && !/json|^text/.test(String(contentMediaType)));

function formatOf(document: ApiDocument, mediaType: string, schema: Schema | undefined): Format {
  const format = FORMATS.find(([pattern]) => pattern.test(mediaType.toLowerCase()))?.[1];
  const all = document.index.conjuncts(schema ? [schema] : []);
  if (all.some(isBinary)) return 'bytes';
  // Some generators say `*/*` for all that they send as JSON.
  const isText = all.some(({ type }) => type === 'string');
  return format ?? (mediaType !== '*/*' || !schema ? 'bytes' : isText ? 'text' : 'json');
}

/** The ways for a request's or a response's body. `swaggerKey` names Swagger's list of media types. */
export function mediaOf(
  document: ApiDocument,
  holder: Schema,
  { own }: Pick<Operation, 'own'>,
  swaggerKey: 'consumes' | 'produces',
): Media[] {
  const { index } = document;
  const media = (
    mediaType: string,
    schema: Schema | undefined,
    encodings: Media['encodings'] = [],
  ) => ({
    mediaType,
    format: formatOf(document, mediaType, schema),
    schema,
    encodings,
  });
  if (document.isSwagger) {
    const schema = index.partOf(holder, 'schema');
    const listed = own[swaggerKey] ?? index.root[swaggerKey];
    const mediaTypes =
      isArray(listed) && listed.length > 0 ? listed.map(String) : ['application/json'];
    return schema ? mediaTypes.map((mediaType) => media(mediaType, schema)) : [];
  }
  return document.entries(holder, 'content').map(([mediaType, each]) => {
    const schema = index.partOf(each, 'itemSchema') ?? index.partOf(each, 'schema');
    return media(mediaType, schema, document.entries(each, 'encoding'));
  });
}

/** The first of `all` in the first of these formats that any has. Plain JSON goes before a vendor's. */
export function preferred(all: Media[], formats: Format[]): Media | undefined {
  const best = formats
    .map((format) => all.filter((each) => each.format === format))
    .find(({ length }) => length > 0);
  return best?.find(({ mediaType }) => mediaType === 'application/json') ?? best?.[0];
}

const USUAL_TYPES: Partial<Record<Format, string>> = {
  json: 'application/json',
  form: 'application/x-www-form-urlencoded',
  events: 'text/event-stream',
};

/** The media type, unless the client would say the same, or it is only a pattern. */
export function unusualType({ mediaType, format }: Media): string | undefined {
  if (mediaType.includes('*') || format === 'multipart') return undefined;
  const sent = format in USUAL_TYPES ? withoutOtherCharset(mediaType) : mediaType;
  return sent.toLowerCase() === USUAL_TYPES[format] ? undefined : sent;
}

/** A media type for text that is always UTF-8, without a `charset` that says otherwise. */
function withoutOtherCharset(mediaType: string): string {
  const charset = parseHeaderValue(mediaType).parameters.get('charset') ?? 'utf-8';
  return /^utf-?8$/i.test(charset) ? mediaType : mediaType.replace(/; ?charset=[^;]*/i, '');
}

/** The `mediaType` for a request's body: that of `chosen`, and any other that the client may have to pick. */
export function bodyTypesOf(chosen: Media, all: Media[]): string | undefined {
  const isAlternative = ({ mediaType, format }: Media) =>
    chosen.format === 'bytes'
      ? format === 'bytes'
      : chosen.format === 'json' && essenceOf(mediaType) === MERGE_PATCH;
  const others = all.filter((each) => each !== chosen && isAlternative(each));
  if (others.length === 0) return unusualType(chosen);
  return [chosen, ...others].map(({ mediaType }) => mediaType).join(', ');
}
