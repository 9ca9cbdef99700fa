export type Header = [name: string, value: string];

/** Why a header cannot be sent. `Headers` would say so too, but with the value, which may be a secret. */
export function headerProblem([name, value]: Header): string | undefined {
  if (!/^[\w!#$%&'*+.^`|~-]+$/.test(name)) return 'this is no name for a header';
  if (/[\r\n]/.test(value)) return 'a header cannot hold a line break';
  return /[^\t -~\x80-\xff]/.test(value)
    ? 'a header can hold only the printable characters of Latin-1'
    : undefined;
}
