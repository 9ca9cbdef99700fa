import { tooDeepIssue } from '../../engine/run.js';
import { MappingError, typeError } from '../../support/errors.js';
import { excerpt } from '../../support/excerpt.js';
import { isObject, isPlain } from '../../support/objects.js';
import { isFile } from '../../types/binary.js';

/** A `URLSearchParams` or a `FormData`. */
export interface FormEntries {
  forEach(visit: (value: unknown, name: string) => void): void;
  getAll(name: string): unknown[];
}

/** A string or a file, or one that lies under more keys: `a[b]=1` is `a`, then `b`, then `'1'`. */
export type Entry = unknown;

/** An entry that lies under a key. */
export class KeyedEntry {
  constructor(
    /** Empty for the brackets in `a[]`. */
    readonly key: string,
    readonly inner: Entry,
  ) {}
}

export const isKeyedEntry = (entry: Entry): entry is KeyedEntry => entry instanceof KeyedEntry;

/** True if the value has the methods of a `URLSearchParams` or a `FormData`. */
export const isForm = (value: unknown): value is FormEntries =>
  isObject(value) && typeof value.getAll === 'function' && typeof value.forEach === 'function';

const KEY = /(?:^|(?!^)\.)([^.[\]]+)|\[([^[\]]*)\]/y;

/**
 * Splits a name such as `a[b].c` into keys, and stops once there are more than `limit`. A malformed
 * name is one key.
 */
export function splitInputName(name: string, limit = Infinity): string[] {
  const keys: string[] = [];
  KEY.lastIndex = 0;
  do {
    const match = KEY.exec(name);
    if (!match) return [name];
    keys.push(match[1] ?? match[2]!);
  } while (KEY.lastIndex < name.length && keys.length <= limit);
  return keys;
}

/** True if the value is what a browser sends for a file input in which nothing was chosen. */
function isEmptyFileInput(value: unknown): boolean {
  const { name, size } = value as { name?: string; size?: number };
  return isFile(value) && !name && size === 0;
}

/**
 * Parses a form into entries. Throws if it is not a form, or a name has more than `maxDepth` keys.
 */
export function entriesOfForm(form: unknown, maxDepth: number): Entry[] {
  if (!isForm(form)) {
    const message = `expected a FormData or a URLSearchParams, got ${excerpt(form, true)}`;
    throw typeError(message + adviceForNonForm(form), 'object', form);
  }
  const entries: Entry[] = [];
  form.forEach((value, name) => {
    // React adds inputs of its own to a form that has an action.
    if (isEmptyFileInput(value) || name.startsWith('$ACTION_')) return;
    const keys = splitInputName(name, maxDepth);
    if (keys.length > maxDepth) {
      throw new MappingError([tooDeepIssue(maxDepth, keys.slice(0, maxDepth))]);
    }
    entries.push(keys.reduceRight((inner, key) => new KeyedEntry(key, inner), value));
  });
  return entries;
}

/** Returns advice to append to the error for a string or a plain object that was given as a form. */
function adviceForNonForm(value: unknown): string {
  if (typeof value === 'string') return '; pass new URLSearchParams(text)';
  return isPlain(value) ? '; for a form that is already parsed, use fromJSON with coerce' : '';
}

/** Returns the part of `entry` under `keys`, or undefined if it does not start with those keys. */
export function entryUnder(entry: Entry, keys: readonly string[]): Entry {
  let rest = entry;
  for (const key of keys) {
    if (!isKeyedEntry(rest) || rest.key !== key) return undefined;
    rest = rest.inner;
  }
  return rest;
}

/** Groups entries by their first key, which it removes. Those with none go under '', as for `[]`. */
export function groupByFirstKey(entries: Entry[]): Map<string, Entry[]> {
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) {
    const { key, inner } = isKeyedEntry(entry) ? entry : { key: '', inner: entry };
    const group = groups.get(key);
    if (group) group.push(inner);
    else groups.set(key, [inner]);
  }
  return groups;
}
