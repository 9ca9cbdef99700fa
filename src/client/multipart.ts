import { formDataOf, type FormEntry } from '../features/forms/to-form.js';
import { firstMediaTypeIn, mediaTypeOfFile, UNTYPED_BYTES } from './media-types.js';

/** One part of a multipart body, with the media types that are declared for it. */
export interface Part {
  entry: FormEntry;
  contentType: string | undefined;
}

/** Builds a multipart body. It returns a media type only if it has chosen the boundary itself. */
export async function multipartOf(
  given: Part[],
): Promise<{ content: FormData | Blob; mediaType?: string }> {
  const parts = await Promise.all(given.map(resolvePartType));
  // Typed text parts are encoded here: FormData can label only a file, which servers treat as an upload.
  if (parts.some(({ contentType }) => contentType)) return encodeMultipart(parts);
  return { content: formDataOf(parts.map(({ entry }) => entry)) };
}

/** Picks a part's one media type. For a file, it is put on the file itself. */
async function resolvePartType({ entry, contentType }: Part): Promise<Part> {
  const [name, value] = entry;
  if (!contentType || typeof value === 'string')
    return { entry, contentType: firstMediaTypeIn(contentType) };
  const type = await mediaTypeOfFile(value, contentType);
  return {
    entry: [name, new File([value], uploadNameOf(value), { type })],
    contentType: undefined,
  };
}

const uploadNameOf = (file: Blob) => (file as Partial<File>).name ?? 'blob';

/** Writes the parts as RFC 7578 says. No file is read until the body is sent. */
function encodeMultipart(parts: Part[]): { content: Blob; mediaType: string } {
  const boundary = `embody-${crypto.getRandomValues(new Uint32Array(4)).join('')}`;
  const pieces = parts.flatMap((part) => [
    `--${boundary}\r\n${partHeadersOf(part).join('\r\n')}\r\n\r\n`,
    part.entry[1],
    '\r\n',
  ]);
  return {
    content: new Blob([...pieces, `--${boundary}--\r\n`]),
    mediaType: `multipart/form-data; boundary=${boundary}`,
  };
}

/** Quotes a part's or a file's name, with the escapes of the HTML standard. */
const quoteName = (name: string) => `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`;

/** Builds a part's `Content-Disposition` and `Content-Type` lines. */
function partHeadersOf({ entry: [name, value], contentType }: Part): string[] {
  const isText = typeof value === 'string';
  const type = isText ? contentType : value.type || UNTYPED_BYTES;
  const fileName = isText ? '' : `; filename=${quoteName(uploadNameOf(value))}`;
  const disposition = `Content-Disposition: form-data; name=${quoteName(name)}${fileName}`;
  return type ? [disposition, `Content-Type: ${type}`] : [disposition];
}
