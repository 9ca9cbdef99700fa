import { isComputed } from '../../metadata/backing.js';
import { whileConstructing } from '../../metadata/construct.js';
import type { Plan } from '../../metadata/plan.js';
import { type Class, type Dict, readOrUndefined } from '../../support/objects.js';

// A getter with no setter is either computed, or exposes a value that `create` was given. Schemas,
// forms and patches must know which before any data arrives, so `create` is called once with dummies.

interface Probe {
  /** The keys whose values `create` takes. */
  readonly keys: Set<string>;
  /** True if `create` returned without throwing, so that `keys` is complete. */
  isComplete: boolean;
}

const probes = new WeakMap<Class, Probe>();

/** Finds which fields a class's `create` takes, by calling it once with dummy values. Cached. */
export function probeCreate(plan: Plan): Probe {
  const known = probes.get(plan.target);
  if (known) return known;
  const probe = { keys: new Set<string>(), isComplete: false };
  // Cache it first: the constructor may use a managed field, which binds the class and comes back here.
  probes.set(plan.target, probe);
  try {
    callWithDummies(plan, probe.keys);
    probe.isComplete = true;
  } catch {
    // A constructor may throw on a dummy. By then it has usually been given all its arguments.
  }
  return probe;
}

/** Calls `create` with a dummy for each field, and adds the keys that it takes to `keys`. */
function callWithDummies(plan: Plan, keys: Set<string>): void {
  const values = Object.fromEntries(plan.fields.map(({ key }) => [key, makeDummy()]));
  let isCopied = false;
  const fields = new Proxy(values, {
    ownKeys() {
      isCopied = true;
      return Object.keys(values);
    },
    get(_, key: string) {
      // A spread reads every key, so reads from then on do not show which keys are used.
      if (!isCopied) keys.add(key);
      return values[key];
    },
  });
  const create = () => plan.options.create!(fields, { context: makeDummy() });
  const self = whileConstructing(plan, create) as Dict;
  // The instance may keep the object that it was given, or a copy, and read from that later.
  for (const { key } of plan.fields.filter(({ backing }) => isComputed(backing))) {
    if (readOrUndefined(self, key) === values[key]) keys.add(key);
  }
}

/**
 * Makes a value that allows any use: it has every property, can be called, iterates as empty and
 * converts to 1.
 */
function makeDummy(): unknown {
  const anything: unknown = new Proxy(() => {}, {
    apply: () => anything,
    get: (_, key) =>
      key === Symbol.toPrimitive ? () => 1 : key === Symbol.iterator ? () => [].values() : anything,
  });
  return anything;
}
