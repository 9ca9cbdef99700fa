import type { Body } from './body.js';
import { essenceOf, isJSONType, UNTYPED_BYTES } from './media-types.js';

const USUAL_TYPES = {
  json: 'application/json',
  form: 'application/x-www-form-urlencoded',
  text: 'text/plain; charset=utf-8',
  bytes: UNTYPED_BYTES,
  lines: 'application/jsonl',
  sequence: 'application/json-seq',
};

/** Chooses a request's `Content-Type`: its call's, else its body's own, else its client's, else the usual one. */
export function contentTypeOf(
  body: Body | undefined,
  ofCall: string | undefined,
  ofClient: string | undefined,
): string | undefined {
  if (!body) return ofCall;
  const { format, mediaType } = body;
  // A multipart body keeps its own type, since only that names the boundary.
  if (format === 'multipart') return mediaType;
  const shared = ofClient && canDescribe(ofClient, format) ? ofClient : undefined;
  return ofCall ?? mediaType ?? shared ?? USUAL_TYPES[format];
}

/** True if a client's media type suits a body of this format. JSON's does not suit an upload. */
function canDescribe(mediaType: string, format: Body['format']): boolean {
  const essence = essenceOf(mediaType);
  if (isJSONType(essence)) return format === 'json';
  if (essence === USUAL_TYPES.form) return format === 'form';
  return format !== 'form' && !essence.startsWith('multipart/');
}
