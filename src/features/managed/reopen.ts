import type { RunSettings } from '../../engine/run.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { extra } from '../../support/extra.js';
import type { Dict } from '../../support/objects.js';
import type { ManagedField } from './managed-field.js';
import type { State } from './state.js';

/** What manages a bound field. A call that changes instances finds it here, and so brings none of it. */
export const managerOf = /* @__PURE__ */ extra<BoundField, ManagedField>();

/**
 * Lets `self` be assigned to as during inflation, under the options that made `like`, until the
 * function that it gives is called.
 */
export function reopen(
  { fields, mode }: BoundClass,
  self: Dict,
  like: Dict,
  settings: RunSettings,
): () => void {
  const managers = fields.flatMap((field) => managerOf.get(field) ?? []);
  const [managed] = managers;
  if (!managed) return () => {};
  // What Immer has produced holds such fields as plain data.
  const hasState = like === self || managers.some((each) => each.isTaken(like));
  const state: Omit<State, 'self'> = hasState
    ? { ...managed.stateOf(like, mode.plain, settings) }
    : { mode: mode.plain, settings, phase: 'built' };
  managed.setPhase(self, state.mode, state.settings, 'building');
  return () => managed.setPhase(self, state.mode, state.settings, state.phase);
}
