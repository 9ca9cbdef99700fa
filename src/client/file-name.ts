import { parseHeaderValue } from './header-values.js';

/** Names a downloaded file: by Content-Disposition, as RFC 6266 says, or else by the URL. */
export function fileNameOf({ headers }: Response, url: URL): string {
  const { parameters } = parseHeaderValue(headers.get('content-disposition') ?? '');
  const names = [
    decodeExtended(parameters.get('filename*') ?? ''),
    decodeBytes(parameters.get('filename') ?? ''),
    decodeBytes(unescapeBytes(url.pathname)),
  ];
  return names.map(withoutPath).find(Boolean) ?? 'download';
}

/** Decodes RFC 8187's `UTF-8''%E2%82%AC.txt`. It returns '' for any other form. */
function decodeExtended(text: string): string {
  const [, charset, escaped = ''] = /^(utf-8|iso-8859-1)'[^']*'(.*)/i.exec(text) ?? [];
  const bytes = unescapeBytes(escaped);
  return charset?.toLowerCase() === 'utf-8' ? decodeBytes(bytes) : bytes;
}

/** Replaces each percent escape by the character for its byte. */
const unescapeBytes = (text: string) =>
  text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));

/** Decodes text that has a character for each byte: as UTF-8, which many servers send, or else as Latin-1. */
function decodeBytes(text: string): string {
  try {
    const bytes = Uint8Array.from(text, (character) => character.charCodeAt(0));
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return text;
  }
}

/** Strips any path from a name, so that saving the file cannot write to another folder or drive. */
function withoutPath(name: string): string {
  const visible = name.replace(/[\p{Cc}\p{Bidi_Control}]/gu, '');
  const last = visible.split(/[/\\]/).at(-1)!.trim();
  const file = last.replace(/^(?:[a-z]:)+/i, '');
  return /^[. ]*$/.test(file) ? '' : file;
}
