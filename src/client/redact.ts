import { percentEncoded } from './styles.js';

/** A text may show only the start of a secret, so this much of one is enough to hide the word. */
const TELLING_LENGTH = 8;

/** `text`, with `***` for each secret. One that has a secret loses its JSON escapes, however deep. */
export function redact(text: string, secrets: string[]): string {
  const spellings = [...new Set(secrets.filter(({ length }) => length > 2).flatMap(spellingsOf))];
  // One secret may be part of another.
  spellings.sort((a, b) => b.length - a.length);
  const plain = unescaped(text);
  const masked = mask(plain, spellings);
  return masked === plain ? mask(text, spellings) : masked;
}

/** As it is, as `unescaped` leaves its JSON, and as a URL has it or its JSON. */
function spellingsOf(secret: string): string[] {
  const json = JSON.stringify(secret).slice(1, -1);
  const inUrl = [secret.replace(/\p{Surrogate}/gu, '?'), json].flatMap((text) => [
    encodeURIComponent(text),
    percentEncoded(text),
  ]);
  return [secret, unescaped(json), ...inUrl].filter(Boolean);
}

const CONTROLS: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

/** Reads JSON's escapes. A run of backslashes counts as one, since each encoding doubles them. */
const unescaped = (text: string): string =>
  text.replace(/\\+(?:u([\da-fA-F]{4})|([bfnrt]))?/g, (_, code?: string, letter?: string) =>
    code ? String.fromCharCode(parseInt(code, 16)) : letter ? CONTROLS[letter]! : '',
  );

function mask(text: string, spellings: string[]): string {
  const withoutWhole = spellings.reduce((rest, secret) => rest.replaceAll(secret, '***'), text);
  return spellings.reduce(maskStarts, withoutWhole);
}

/** Hides each start of `secret`, as far as it matches and then to the end of its word. */
function maskStarts(text: string, secret: string): string {
  const start = secret.slice(0, TELLING_LENGTH);
  let result = '';
  let end = 0;
  for (let at = text.indexOf(start); at >= 0; at = text.indexOf(start, end)) {
    result += `${text.slice(end, at)}***`;
    end = at;
    while (end < text.length && text[end] === secret[end - at]) end++;
    end += text.slice(end).search(/[\s"'&]|$/);
  }
  return result + text.slice(end);
}
