// Parses the syntax that Link, Content-Disposition and media types share: a list of values with parameters.

/** One element of a header, as in `attachment; filename="a.txt"`. */
export interface HeaderValue {
  /** The element, as it was written. */
  text: string;
  /** The text before the parameters. */
  value: string;
  /** The unquoted parameters, by lower-case name. Of two with one name, the first counts. */
  parameters: Map<string, string>;
}

/** Splits text at each `separator` that is neither in quotes nor in a link's angle brackets. */
function splitOutsideQuotes(text: string, separator: string): string[] {
  const parts = [''];
  let closer: string | undefined;
  for (let index = 0; index < text.length; index++) {
    let character = text[index]!;
    if (closer === '"' && character === '\\') character += text[++index] ?? '';
    else if (character === closer) closer = undefined;
    else closer ??= character === '<' ? '>' : character === '"' ? '"' : undefined;
    if (character === separator && !closer) parts.push('');
    else parts[parts.length - 1] += character;
  }
  return parts.map((part) => part.trim());
}

const unquoted = (text: string) =>
  /^".*"$/.test(text) ? text.slice(1, -1).replace(/\\(["\\])/g, '$1') : text;

/** Parses one value with its parameters, such as `text/plain; charset=utf-8`. */
export function parseHeaderValue(text: string): HeaderValue {
  const [value = '', ...rest] = splitOutsideQuotes(text, ';');
  const entries = rest.map((parameter) => {
    const [name = '', ...parts] = parameter.split('=');
    return [name.trim().toLowerCase(), unquoted(parts.join('=').trim())] as const;
  });
  return { text, value, parameters: new Map(entries.reverse()) };
}

/** Parses a header that lists its values with commas. */
export const parseHeaderList = (text: string): HeaderValue[] =>
  splitOutsideQuotes(text, ',').filter(Boolean).map(parseHeaderValue);
