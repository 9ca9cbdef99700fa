import { FAIL, Run } from '../../engine/run.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { type Dict, isObject } from '../../support/objects.js';
import { same } from '../../support/same.js';

// A key may be left out only if a reader would get the same value without it. So a default that is
// worked out anew each time, as an id or the time is, does not count.

/** The JSON that a reader would give a field whose key is absent, or undefined if that cannot be known. */
export type DefaultJSON = (self: Dict, run: Run) => unknown;

/** How often a default must come out the same, to count as constant. */
const SAMPLES = 16;

export function defaultJSONOf(field: BoundField, boundClass: BoundClass): DefaultJSON {
  const given = field.declared.default;
  if (typeof given === 'function' && given.length > 0)
    return (self, run) => fromOtherFields(field, boundClass, self, run);

  let known: { json: unknown } | undefined;
  return (self, run) => (known ??= { json: constantJSON(field, self, run) }).json;
}

function constantJSON(field: BoundField, self: Dict, run: Run): unknown {
  const given = field.declared.default;
  if (given !== undefined && typeof given !== 'function') return jsonOf(field, self, run);
  let readsSelf = false;
  const view = watched(self, () => (readsSelf = true));
  const first = jsonOf(field, view, run);
  if (readsSelf || tellsTime(first)) return undefined;
  for (let count = 1; count < SAMPLES; count++)
    if (!same(jsonOf(field, view, run), first)) return undefined;
  return first;
}

/** A default that reads the instance counts if all that it reads is written, and is there before it runs. */
function fromOtherFields(field: BoundField, { fields }: BoundClass, self: Dict, run: Run): unknown {
  let isRepeatable = true;
  const view = watched(self, (key) => {
    const other = fields.find((each) => each.key === key);
    const comesLater = other?.defaultFor && other.declared.index >= field.declared.index;
    const isSent = other
      ? other.computed || (other.mapped && other.writes && other.reads)
      : !Object.hasOwn(self, key);
    if (!isSent || comesLater) isRepeatable = false;
  });
  const json = jsonOf(field, view, run);
  return isRepeatable && !tellsTime(json) ? json : undefined;
}

const watched = (self: Dict, onRead: (key: PropertyKey) => void): Dict =>
  new Proxy(self, {
    get(_, key, view): unknown {
      if (typeof key === 'string') onRead(key);
      return Reflect.get(self, key, view);
    },
  });

/** The field's default for `self`, inflated and then deflated. Undefined if that fails. */
function jsonOf(field: BoundField, self: Dict, { settings }: Run): unknown {
  const run = new Run(settings);
  const raw = run.attempt(0, 'coercion', () => field.initialValue(self));
  if (raw === FAIL || raw === undefined) return undefined;
  const value = field.plain().inflaterFor('program')(raw, run, 0, self);
  const json = value === FAIL ? FAIL : field.step('deflater')(value, run, 0, self);
  return json === FAIL ? undefined : json;
}

const YEAR = 366 * 86_400_000;

/** Might it come from the clock? That gives the same for a moment, and something else to a reader. */
function tellsTime(json: unknown): boolean {
  if (isObject(json)) return Object.values(json).some(tellsTime);
  const now = new Date();
  const year = now.getFullYear();
  const hasYear = new RegExp(`(?<!\\d)(${year - 1}|${year}|${year + 1})`).test(String(json));
  const isTimestamp = [1, 1000].some((unit) => Math.abs(Number(json) * unit - +now) < YEAR);
  return hasYear || isTimestamp;
}
