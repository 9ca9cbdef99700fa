import { FAIL, Run } from '../../engine/run.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { type Dict, isObject } from '../../support/objects.js';
import { same } from '../../support/same.js';

// A key may be omitted only if inflating without it gives the same value. So a default that varies
// between calls, such as an id or the time, does not count.

/**
 * Returns the JSON of the value that a field gets when its key is absent, or undefined if unknown.
 */
export type DefaultJSON = (self: Dict, run: Run) => unknown;

/** How many times a default must give the same result to count as constant. */
const SAMPLES = 16;

/**
 * Makes the function that returns a field's default as JSON. The result is cached, unless the
 * default takes the instance as a parameter.
 */
export function makeDefaultJSONGetter(field: BoundField, boundClass: BoundClass): DefaultJSON {
  const given = field.declared.default;
  if (typeof given === 'function' && given.length > 0)
    return (self, run) => computeDependentDefault(field, boundClass, self, run);

  let known: { json: unknown } | undefined;
  return (self, run) => (known ??= { json: findConstantDefault(field, self, run) }).json;
}

/**
 * Returns the JSON of a default or initializer, or undefined if it reads the instance, varies
 * between calls or may come from the clock.
 */
function findConstantDefault(field: BoundField, self: Dict, run: Run): unknown {
  const given = field.declared.default;
  if (given !== undefined && typeof given !== 'function') return roundTripDefault(field, self, run);
  let readsSelf = false;
  const view = watchReads(self, () => (readsSelf = true));
  const first = roundTripDefault(field, view, run);
  if (readsSelf || mayComeFromClock(first)) return undefined;
  for (let count = 1; count < SAMPLES; count++)
    if (!same(roundTripDefault(field, view, run), first)) return undefined;
  return first;
}

/**
 * Returns the JSON of a default that reads the instance. Returns undefined if inflation might not
 * reproduce it: it reads a value that does not round-trip or gets its default later, or it may come
 * from the clock.
 */
function computeDependentDefault(
  field: BoundField,
  { fields }: BoundClass,
  self: Dict,
  run: Run,
): unknown {
  let isRepeatable = true;
  const view = watchReads(self, (key) => {
    const other = fields.find((each) => each.key === key);
    const comesLater = other?.defaultFor && other.declared.index >= field.declared.index;
    const isSent = other
      ? other.computed || (other.mapped && other.writes && other.reads)
      : !Object.hasOwn(self, key);
    if (!isSent || comesLater) isRepeatable = false;
  });
  const json = roundTripDefault(field, view, run);
  return isRepeatable && !mayComeFromClock(json) ? json : undefined;
}

/** Returns a Proxy of `self` that calls `onRead` with each string key that is read. */
const watchReads = (self: Dict, onRead: (key: PropertyKey) => void): Dict =>
  new Proxy(self, {
    get(_, key, view): unknown {
      if (typeof key === 'string') onRead(key);
      return Reflect.get(self, key, view);
    },
  });

/**
 * Returns the field's default for `self`, inflated and then deflated, or undefined if that fails.
 */
function roundTripDefault(field: BoundField, self: Dict, { settings }: Run): unknown {
  const run = new Run(settings);
  const raw = run.attempt(0, 'coercion', () => field.initialValue(self));
  if (raw === FAIL || raw === undefined) return undefined;
  const value = field.plain().inflaterFor('default')(raw, run, 0, self);
  const json = value === FAIL ? FAIL : field.step('deflater')(value, run, 0, self);
  return json === FAIL ? undefined : json;
}

const YEAR = 366 * 86_400_000;

/**
 * True if the JSON contains a year or timestamp close to now. A default from the clock looks
 * constant while it is sampled, but differs when the JSON is inflated later.
 */
function mayComeFromClock(json: unknown): boolean {
  if (isObject(json)) return Object.values(json).some(mayComeFromClock);
  const now = new Date();
  const year = now.getFullYear();
  const hasYear = new RegExp(`(?<!\\d)(${year - 1}|${year}|${year + 1})`).test(String(json));
  const isTimestamp = [1, 1000].some((unit) => Math.abs(Number(json) * unit - +now) < YEAR);
  return hasYear || isTimestamp;
}
