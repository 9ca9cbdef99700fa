import { Form } from '../../engine/form.js';
import { singular } from '../names.js';
import { connected } from './regroup.js';
import type { SlotUse } from './shape-uses.js';
import { formsIn, type Shape, type Slot } from './slot.js';
import { shapesIn } from './unify.js';

/** Keys that nobody would choose as a property's name. */
const DATA_KEYS = [
  /^\d[\d.:T Z-]*$/, // numbers, versions and dates
  /^(?=.*\d)[\da-f-]{8,}$/i, // hashes and UUIDs
  /^[a-z]{0,12}[_:-]?(?=(?:\D*\d){3})[a-z\d]+$/i, // user_123, U012AB3
  /.[/@].|^\./, // paths, URLs, packages and addresses
  /[*^<>\\]/, // globs, patterns and ranges
  /^[a-z]{2}[_-][A-Z]{2}$/, // locales
];

/** Currencies and countries. */
const CODE = /^(?!ID$|URL$)[A-Z]{2,3}$/;

/** Keys under which objects are maps by custom. */
const MAP_KEYS = /([dD]ependencies|^scripts|[a-z]Map|_map|By[A-Z]\w{0,80}|_by_\w{1,80})$/;

/** No class that a person wrote has this many fields of one type. */
const MANY_KEYS = 100;

/** Past this many keys, a map is not worth remembering key by key. */
const CROWD = 10_000;

export const isOdd = (key: string) =>
  key.length > 200 || DATA_KEYS.some((pattern) => pattern.test(key));

const keysIn = (slot: Slot) =>
  [...new Set(shapesIn(slot).flatMap(({ fields }) => [...fields.keys()]))].sort();

/** Are most of the slots objects that share no key with the others, and are no maps themselves? */
function areUnrelated(slots: Slot[]): boolean {
  const lists = slots.map(keysIn).filter((keys) => keys.length > 0 && !keys.some(isOdd));
  const kinds = connected(lists, (keys) => keys).length;
  return kinds > 1 && kinds > slots.length / 2;
}

/** Is this plainly a map already, while samples still come in? */
export function isCrowded({ fields }: Shape): boolean {
  if (fields.size <= CROWD) return false;
  for (const key of fields.keys()) if (!isOdd(key)) return false;
  return true;
}

/** Are shapes that share no key all one map, seen with different keys? */
export function areOneMap(shapes: Shape[], position: SlotUse): boolean {
  const count = shapes.reduce((sum, shape) => sum + shape.count, 0);
  const fields = new Map(shapes.flatMap((shape) => [...shape.fields]));
  return keysAreData({ count, fields }, position);
}

export function keysAreData(
  { count, fields }: Shape,
  { key: name = '', listed }: SlotUse,
): boolean {
  const keys = [...fields.keys()];
  const slots = [...fields.values()].map(({ slot }) => slot);
  const odd = keys.filter(isOdd).length;
  const forms = slots.reduce((all, slot) => all | formsIn(slot), 0);
  const isUniform = forms === 0 || Object.values<number>(Form).includes(forms);
  if (keys.length === 0 || !isUniform) return odd > 2 && odd === keys.length;
  if (odd > Math.min(keys.length / 2, 2)) return true;
  if (areUnrelated(slots)) return false;
  if (keys.length >= MANY_KEYS || (!listed && MAP_KEYS.test(name))) return true;
  if (keys.length > 2 && keys.every((key) => CODE.test(key))) return true;
  // Keys that seldom come twice, over several objects.
  const uses = [...fields.values()].reduce((sum, field) => sum + field.count, 0);
  if (count > 1 && keys.length >= 5 && uses < keys.length * Math.max(1.25, count / 5)) return true;
  // A good number of records, all alike. Under a plural name, fewer will do.
  const enough = singular(name) === name ? 5 : 4;
  const [first = []] = slots.slice(0, 1).map(keysIn);
  return (
    keys.length >= enough &&
    first.length > 1 &&
    slots.every((slot) => keysIn(slot).join() === first.join())
  );
}
