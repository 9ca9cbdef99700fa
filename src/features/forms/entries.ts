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

export class Keyed {
  constructor(
    /** Empty for the brackets in `a[]`. */
    readonly key: string,
    readonly inner: Entry,
  ) {}
}

export const isKeyed = (entry: Entry): entry is Keyed => entry instanceof Keyed;

export const isForm = (value: unknown): value is FormEntries =>
  isObject(value) && typeof value.getAll === 'function' && typeof value.forEach === 'function';

const KEY = /(?:^|(?!^)\.)([^.[\]]+)|\[([^[\]]*)\]/y;

/** The keys in a name, up to the first past `limit`. A name that is not well formed is one key. */
export function keysOf(name: string, limit = Infinity): string[] {
  const keys: string[] = [];
  KEY.lastIndex = 0;
  do {
    const match = KEY.exec(name);
    if (!match) return [name];
    keys.push(match[1] ?? match[2]!);
  } while (KEY.lastIndex < name.length && keys.length <= limit);
  return keys;
}

/** What a browser sends for a file input in which nothing was chosen. */
function isNoFile(value: unknown): boolean {
  const { name, size } = value as { name?: string; size?: number };
  return isFile(value) && !name && size === 0;
}

export function entriesOfForm(form: unknown, maxDepth: number): Entry[] {
  if (!isForm(form)) {
    const message = `expected a FormData or a URLSearchParams, got ${excerpt(form, true)}`;
    throw typeError(message + remedyFor(form), 'object', form);
  }
  const entries: Entry[] = [];
  form.forEach((value, name) => {
    // React adds inputs of its own to a form that has an action.
    if (isNoFile(value) || name.startsWith('$ACTION_')) return;
    const keys = keysOf(name, maxDepth);
    if (keys.length > maxDepth) {
      throw new MappingError([tooDeepIssue(maxDepth, keys.slice(0, maxDepth))]);
    }
    entries.push(keys.reduceRight((inner, key) => new Keyed(key, inner), value));
  });
  return entries;
}

function remedyFor(value: unknown): string {
  if (typeof value === 'string') return '; pass new URLSearchParams(text)';
  return isPlain(value) ? '; for a form that is already parsed, use fromJSON with coerce' : '';
}

/** What is left of `entry` under `keys`, or undefined if it lies elsewhere. */
export function under(entry: Entry, keys: readonly string[]): Entry {
  let rest = entry;
  for (const key of keys) {
    if (!isKeyed(rest) || rest.key !== key) return undefined;
    rest = rest.inner;
  }
  return rest;
}

/** What lies under each key. Values with no key go under the empty one, as if they had `[]`. */
export function byKey(entries: Entry[]): Map<string, Entry[]> {
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) {
    const { key, inner } = isKeyed(entry) ? entry : { key: '', inner: entry };
    const group = groups.get(key);
    if (group) group.push(inner);
    else groups.set(key, [inner]);
  }
  return groups;
}
