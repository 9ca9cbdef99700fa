import { percentEncoded } from './styles.js';

/** How many leading characters of a secret are enough to mask it. A text may quote only its start. */
const PREFIX_LENGTH = 8;

/** Replaces each secret in `text` by `***`. If there is one, the text's JSON escapes are decoded too. */
export function redact(text: string, secrets: string[]): string {
  const spellings = [
    ...new Set(secrets.filter(({ length }) => length > 2).flatMap(spellingsOfSecret)),
  ];
  // The longest go first, since one secret may be part of another.
  spellings.sort((a, b) => b.length - a.length);
  const plain = unescapeJSON(text);
  const masked = maskSpellings(plain, spellings);
  return masked === plain ? maskSpellings(text, spellings) : masked;
}

/** Lists the forms in which a secret may be echoed: plain, from JSON, and percent-encoded. */
function spellingsOfSecret(secret: string): string[] {
  const json = JSON.stringify(secret).slice(1, -1);
  const inUrl = [secret.replace(/\p{Surrogate}/gu, '?'), json].flatMap((text) => [
    encodeURIComponent(text),
    percentEncoded(text),
  ]);
  return [secret, unescapeJSON(json), ...inUrl].filter(Boolean);
}

const CONTROLS: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

/** Decodes JSON's escapes. A run of backslashes counts as one, since each encoding doubles them. */
const unescapeJSON = (text: string): string =>
  text.replace(/\\+(?:u([\da-fA-F]{4})|([bfnrt]))?/g, (_, code?: string, letter?: string) =>
    code ? String.fromCharCode(parseInt(code, 16)) : letter ? CONTROLS[letter]! : '',
  );

/** Replaces each of `spellings` by `***`, whether it is whole or cut short. */
function maskSpellings(text: string, spellings: string[]): string {
  const withoutWhole = spellings.reduce((rest, secret) => rest.replaceAll(secret, '***'), text);
  return spellings.reduce(maskPrefixes, withoutWhole);
}

/** Hides each start of `secret`, as far as it matches and then to the end of its word. */
function maskPrefixes(text: string, secret: string): string {
  const start = secret.slice(0, PREFIX_LENGTH);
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
