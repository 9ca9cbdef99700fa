import { classOf, isArray, isObject, isPlain } from './objects.js';

/** Text that is safe in a log line: short, with no control or direction characters. */
export const clip = (text: string, length: number): string =>
  (text.length > length ? `${text.slice(0, length)}…` : text).replace(
    /[\p{C}\p{Zl}\p{Zp}]/gu,
    (character) => `\\u${character.codePointAt(0)!.toString(16).padStart(4, '0')}`,
  );

export function quote(text: string): string {
  // Most text needs no escaping, and escaping is much of what an issue costs.
  if (/^[\w -]{0,40}$/.test(text)) return `"${text}"`;
  return clip(JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text), 250);
}

/** Text that may be a URL, however malformed, without what stands between its user's name and an `@`. */
export function withoutPassword(text: string): string {
  const end = text.lastIndexOf('@');
  if (end < 0) return text;
  const user = /^(.*?\/[^/:]*|[^/:\s]*):(?!\/)/.exec(text.slice(0, 200))?.[0];
  return user && end > user.length ? `${user}***${text.slice(end)}` : text;
}

/** A value as a message shows it. Objects are never opened, since they may hold secrets. */
export function excerpt(value: unknown, secret = false): string {
  if (value == null) return String(value);
  if (isArray(value)) return 'an array';
  if (isPlain(value)) return 'an object';
  if (isObject(value)) return `an instance of ${clip(String(classOf(value)?.name), 40)}`;
  if (secret || typeof value === 'function') return `a ${typeof value}`;
  return typeof value === 'string' ? quote(withoutPassword(value)) : clip(String(value), 40);
}

/** A Map's key may be any value, but a path has only text and numbers. */
export const pathKey = (key: unknown): string | number =>
  typeof key === 'string' || typeof key === 'number' ? key : excerpt(key);

export const listOf = (values: unknown[]): string =>
  clip(values.map((value) => excerpt(value)).join(', '), 400);

export const messageOf = (error: unknown): string =>
  isObject(error) && typeof error.message === 'string' ? clip(error.message, 200) : excerpt(error);
