import { isComputed } from '../../metadata/backing.js';
import { whileConstructing } from '../../metadata/construct.js';
import type { Plan } from '../../metadata/plan.js';
import { type Class, type Dict, readOrUndefined } from '../../support/objects.js';

// A getter with no setter is either computed, or shows what `create` was given. Schemas, forms and
// patches must know which before any data comes, so `create` is called once, with stand-ins.

interface Probe {
  /** The keys whose values `create` takes. */
  readonly keys: Set<string>;
  /** `create` came to its end, so it takes no other. */
  isComplete: boolean;
}

const probes = new WeakMap<Class, Probe>();

export function probeOf(plan: Plan): Probe {
  const known = probes.get(plan.target);
  if (known) return known;
  const probe = { keys: new Set<string>(), isComplete: false };
  // Kept first, since the constructor may touch a managed field, which binds the class.
  probes.set(plan.target, probe);
  try {
    callWithStandIns(plan, probe.keys);
    probe.isComplete = true;
  } catch {
    // A constructor may well refuse a stand-in. By then it has usually been given all its arguments.
  }
  return probe;
}

function callWithStandIns(plan: Plan, keys: Set<string>): void {
  const values = Object.fromEntries(plan.fields.map(({ key }) => [key, standIn()]));
  let isCopied = false;
  const fields = new Proxy(values, {
    ownKeys() {
      isCopied = true;
      return Object.keys(values);
    },
    get(_, key: string) {
      // A spread reads every key, and so says nothing of any.
      if (!isCopied) keys.add(key);
      return values[key];
    },
  });
  const create = () => plan.options.create!(fields, { context: standIn() });
  const self = whileConstructing(plan, create) as Dict;
  // The instance may keep the object that it was given, or a copy, and read from that later.
  for (const { key } of plan.fields.filter(({ backing }) => isComputed(backing))) {
    if (readOrUndefined(self, key) === values[key]) keys.add(key);
  }
}

/** A value that allows any use: it has every property, can be called, is empty as a list and 1 as a number. */
function standIn(): unknown {
  const anything: unknown = new Proxy(() => {}, {
    apply: () => anything,
    get: (_, key) =>
      key === Symbol.toPrimitive ? () => 1 : key === Symbol.iterator ? () => [].values() : anything,
  });
  return anything;
}
