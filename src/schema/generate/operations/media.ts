import { parseHeaderValue } from '../../../client/header-values.js';
import { essenceOf, isStreamFormat, MERGE_PATCH } from '../../../client/media-types.js';
import { quote } from '../../../support/excerpt.js';
import { isArray } from '../../../support/objects.js';
import { fingerprint } from '../../json-schema/exact-keywords.js';
import { NARROWING } from '../../json-schema/keywords.js';
import type { Schema } from '../../json-schema/schema-index.js';
import type { ContentNode } from '../../source/endpoints.js';
import type { ApiDocument, Operation } from './document.js';

type Format = ContentNode['format'];

/** One way in which a body may be sent. */
export interface Media {
  mediaType: string;
  format: Format;
  schema: Schema | undefined;
  /** The schema of each item of a stream. */
  itemSchema: Schema | undefined;
  /** How each property of a form is written. */
  encodings: [name: string, encoding: Schema][];
}

const FORMATS: [RegExp, Format][] = [
  [/^text\/event-stream/, 'events'],
  [/[/+]json-seq *(?:;|$)/, 'sequence'],
  [/ndjson|jsonl|json-lines|stream\+json/, 'lines'],
  [/[/+]json *(?:;|$)/, 'json'],
  [/x-www-form-urlencoded/, 'form'],
  [/^multipart\/form-data/, 'multipart'],
  [/^text\/|[/+](?:xml|yaml|x-yaml|sdp) *(?:;|$)/, 'text'],
];

/** Does a schema stand for a file's bytes? */
export const isBinarySchema = ({
  type,
  format,
  contentMediaType,
  contentEncoding,
}: Schema): boolean =>
  type === 'file' ||
  format === 'binary' ||
  (!!contentMediaType && !contentEncoding && !/json|^text/.test(String(contentMediaType)));

/** True if a schema says `format: byte`, or is a list of such strings. Spring writes either for a `byte[]`. */
function isByteArray({ index }: ApiDocument, all: Schema[]): boolean {
  const items = index.conjuncts(index.schemas(all.map((each) => each.items)));
  return [...all, ...items].some(({ format }) => format === 'byte');
}

/** Chooses how a body is encoded, by its media type and its schema. */
function formatOfMedia(
  document: ApiDocument,
  mediaType: string,
  schema: Schema | undefined,
  isReply: boolean,
): Format {
  const format = FORMATS.find(([pattern]) => pattern.test(mediaType.toLowerCase()))?.[1];
  const all = document.index.conjuncts(schema ? [schema] : []);
  if (all.some(isBinarySchema)) return 'bytes';
  if (isReply && (format ?? 'text') === 'text' && isByteArray(document, all)) return 'bytes';
  if (format) return format;
  // Some generators say `*/*` for all that they send as JSON, but then they describe it.
  if (mediaType !== '*/*' || !schema || (isReply && !describesValue(document, schema)))
    return 'bytes';
  return all.some(({ type }) => type === 'string') ? 'text' : 'json';
}

/** True if a schema says anything of its value, as `{}` does not. */
function describesValue({ index }: ApiDocument, schema: Schema | undefined): boolean {
  const keywords = index.conjuncts(schema ? [schema] : []).flatMap(Object.keys);
  return keywords.some((keyword) => keyword === 'type' || NARROWING.has(keyword));
}

/** Picks the media type for a reply that is read whole. Spring and FastAPI list undescribed JSON beside a download. */
export function wholeReplyOf(document: ApiDocument, all: Media[]): Media | undefined {
  const hasJSON = all.some(
    ({ format, schema }) => format === 'json' && describesValue(document, schema),
  );
  return preferred(all, hasJSON ? ['json'] : ['bytes', 'json']);
}

/** Returns the schema of a body that has no `content`: Swagger's, or one that stands in the place of the whole body. */
function bareSchemaOf(document: ApiDocument, holder: Schema): Schema | undefined {
  if (!document.isSchema(holder)) return document.index.partOf(holder, 'schema');
  document.warn(
    holder,
    'a schema stands in the place of a response or a body, and is read as its schema',
  );
  return holder;
}

/** The ways for a request's or a response's body. `swaggerKey` names Swagger's list of media types. */
export function mediaOf(
  document: ApiDocument,
  holder: Schema,
  { own }: Pick<Operation, 'own'>,
  swaggerKey: 'consumes' | 'produces',
): Media[] {
  const { index } = document;
  const media = (mediaType: string, schema: Schema | undefined, object?: Schema): Media => ({
    mediaType,
    format: formatOfMedia(document, mediaType, schema, swaggerKey === 'produces'),
    schema,
    itemSchema: object && index.partOf(object, 'itemSchema'),
    encodings: object ? document.entries(object, 'encoding') : [],
  });
  const content = document.entries(holder, 'content');
  if (content.length > 0)
    return content.map(([mediaType, each]) => media(mediaType, index.partOf(each, 'schema'), each));
  const schema = bareSchemaOf(document, holder);
  const listed = own[swaggerKey] ?? index.root[swaggerKey];
  const mediaTypes =
    isArray(listed) && listed.length > 0 ? listed.map(String) : ['application/json'];
  return schema ? mediaTypes.map((mediaType) => media(mediaType, schema)) : [];
}

/** Returns the schema of a stream's items. Without `itemSchema`, its schema is that of one item, or of a list of them. */
export function itemSchemaOf({ index }: ApiDocument, { schema, itemSchema }: Media) {
  const items = index.conjuncts(schema ? [schema] : []).map((each) => each.items);
  return itemSchema ?? index.schemas(items)[0] ?? schema;
}

/** Warns of the media types that get no endpoint, if their schemas differ from those of the ones that do. */
export function warnOfUnusedMedia(
  document: ApiDocument,
  holder: Schema,
  all: Media[],
  used: Media[],
): void {
  const identityOf = ({ schema, itemSchema }: Media) =>
    fingerprint([schema ?? {}, itemSchema ?? {}]);
  const unused = all.filter(
    (each) => !used.includes(each) && describesValue(document, each.itemSchema ?? each.schema),
  );
  for (const media of unused) {
    const isAlike = (other: Media) =>
      (media.format === 'bytes' && other.format === 'bytes') ||
      identityOf(other) === identityOf(media);
    if (!used.some(isAlike))
      document.warn(
        holder,
        `${quote(media.mediaType)} is left out, in favour of another media type`,
      );
  }
}

/** Warns if a body has a structure that its format cannot check, as one of XML has. */
export function warnOfUnusedSchema(
  document: ApiDocument,
  holder: Schema,
  media: Media,
  format: Format,
): void {
  const all = document.index.variants(media.schema ? [media.schema] : []);
  const hasStructure =
    all.some((each) => each.properties ?? each.items) && !isByteArray(document, all);
  const isOpaque = format === 'text' || format === 'bytes';
  if ((isOpaque && hasStructure) || (media.itemSchema && !isStreamFormat(format)))
    document.warn(
      holder,
      `the schema of ${quote(media.mediaType)} is not used, since that is handled as ${format}`,
    );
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
  sequence: 'application/json-seq',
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
