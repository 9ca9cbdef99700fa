import { singular } from '../names.js';
import type { Slot } from './observe.js';
import { type Place, placesIn } from './places.js';
import { current, formsIn, toMap } from './unify.js';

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
const MAP_KEYS = /([dD]ependencies|^scripts|[a-z]Map|_map|By[A-Z]\w*|_by_\w+)$/;

/** No class that a person wrote has this many fields of one type. */
const MANY_KEYS = 100;

const keysIn = ({ shape }: Slot) => (shape ? [...current(shape).fields.keys()].sort() : []);

function keysAreData({ shape: { count, fields }, key: name = '', listed }: Place): boolean {
  const keys = [...fields.keys()];
  const slots = [...fields.values()].map(({ slot }) => slot);
  const odd = keys.filter((key) => key.length > 200 || DATA_KEYS.some((p) => p.test(key))).length;
  const isUniform = new Set(slots.flatMap(formsIn)).size <= 1;
  if (keys.length === 0 || !isUniform) return odd > 2 && odd === keys.length;
  if (odd > Math.min(keys.length / 2, 2) || keys.length >= MANY_KEYS) return true;
  if (!listed && MAP_KEYS.test(name)) return true;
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

/** Turns each object whose keys are data into a map. */
export function findMaps(root: Slot): void {
  for (const place of placesIn(root))
    if (!place.shape.values && keysAreData(place)) toMap(place.shape);
}
