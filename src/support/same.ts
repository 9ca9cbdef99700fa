import { get, isArray, isPlain } from './objects.js';
import { unspelled } from './spelled.js';

/** Are two JSON values equal, whatever the order of their keys? */
export function same(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (isArray(a)) {
    return isArray(b) && a.length === b.length && a.every((item, i) => same(item, b[i]));
  }
  if (!isPlain(a) || !isPlain(b)) return Object.is(unspelled(a), unspelled(b));
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => same(a[key], get(b, key)));
}
