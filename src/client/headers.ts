import { refuse } from '../support/errors.js';
import { quote } from '../support/excerpt.js';
import { put } from '../support/objects.js';

export type Header = [name: string, value: string];

/** Says why a header cannot be sent, if it cannot. `Headers` would too, but with the value, which may be a secret. */
export function headerProblem([name, value]: Header): string | undefined {
  if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) return 'this is no name for a header';
  if (/[\r\n]/.test(value)) return 'a header cannot hold a line break';
  return /[^\t -~\x80-\xff]/.test(value)
    ? 'a header can hold only the printable characters of Latin-1'
    : undefined;
}

/** Lists the headers in an object, a `Headers` or a list of pairs. Undefined ones are skipped. */
export function headersIn(given: object = {}): Header[] {
  const entries = Symbol.iterator in given ? [...(given as Headers)] : Object.entries(given);
  return entries.flatMap(([name, value]): Header[] =>
    value === undefined ? [] : [[name, String(value)]],
  );
}

/** Finds the last value for a lower-case name. */
export const headerNamed = (name: string, headers: Header[]): string | undefined =>
  headers.findLast(([each]) => each.toLowerCase() === name)?.[1];

/** Merges and checks headers, by lower-case name. A later one overrides an earlier one, but cookies add up. */
export function mergeHeaders(
  call: string,
  headers: Header[],
  cookies: string[],
): Record<string, string> {
  const table: Record<string, string> = {};
  for (const [name, value] of headers) put(table, name.toLowerCase(), value);
  if (cookies.length > 0) table.cookie = [table.cookie ?? [], cookies].flat().join('; ');
  const problems = Object.entries(table).flatMap((header) => {
    const problem = headerProblem(header);
    return problem ? `${quote(header[0])}: ${problem}` : [];
  });
  refuse(call, problems, 'called');
  return table;
}
