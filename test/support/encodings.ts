const utf16 = (text: string) => Buffer.from(text, 'utf16le');

/** The ways that editors and Windows tools save a text. */
export const SAVED_AS: Record<string, (text: string) => Buffer> = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'UTF-16LE, as PowerShell': (text) => utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'UTF-16LE with no mark': utf16,
  'UTF-16BE': (text) => utf16(`\ufeff${text}`).swap16(),
};
