import type { Mode } from '../../engine/converter.js';
import { Pending } from '../../engine/pending.js';
import type { RunSettings } from '../../engine/run.js';
import { type Backing, isComputed } from '../../metadata/backing.js';
import type { ModelOptions } from '../../metadata/options.js';
import type { Field, Plan } from '../../metadata/plan.js';
import type { Declaration } from '../../metadata/store.js';
import { hiddenSlot } from '../../support/hidden-slot.js';
import type { Dict } from '../../support/objects.js';

/**
 * `building`: the mapper is filling the instance in. `built`: it has done so. `constructed`: it came
 * from a plain `new`, whose end cannot be seen.
 */
export type Phase = 'building' | 'built' | 'constructed';

/** The options that an instance was made with, which later reads and assignments follow. */
export interface Origin {
  mode: Mode;
  settings: RunSettings;
}

/** What stands behind an instance's managed fields. */
export interface State extends Origin {
  /** The instance itself, never a Proxy of it. */
  readonly self: Dict;
  readonly plan: Plan;
  /** By field index: a value or a `Pending`. A field has a place here once it has its accessor. */
  readonly contents: unknown[];
  phase: Phase;
}

export const states = hiddenSlot<State>();

const asksForManaging = (field: Declaration): boolean =>
  !!(field.lazy || field.checkWrites || field.readonly || field.onChange);

/** Do a field's reads and writes go through embody? */
export const isManaged = (field: Declaration & { backing?: Backing }, options: ModelOptions) =>
  !isComputed(field.backing) && (asksForManaging(field) || !!(options.checkWrites && field.mapped));

/** A managed field's value or its `Pending`. Runs no coercion and no builder. */
export function peekField(self: Dict, field: Field): unknown {
  const state = states.get(self);
  const own = Object.getOwnPropertyDescriptor(self, field.key);
  // A field definition replaces an accessor, and then the plain property is the truth.
  if (!state || !own?.get) return field.backing ? field.backing.get?.call(self) : own?.value;
  const content = state.contents[field.index];
  if (content instanceof Pending || !field.backing) return content;
  return field.backing.get?.call(state.self);
}

/** What a managed field was given, whether or not that has been inflated. */
export function givenValue(self: Dict, field: Field): unknown {
  const content = peekField(self, field);
  if (!(content instanceof Pending)) return content;
  if (content.raw !== undefined) return content.raw;
  return field.backing?.get?.call(states.get(self)?.self ?? self);
}

/** Lets `work` assign as the mapper does: to readonly fields, and with no `onChange`. */
export function whileBuilding(self: Dict, work: () => void): void {
  const state = states.get(self);
  if (!state) return work();
  const { phase } = state;
  state.phase = 'building';
  try {
    work();
  } finally {
    state.phase = phase;
  }
}
