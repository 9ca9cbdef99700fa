import type { RunSettings } from '../../engine/run.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { extra } from '../../support/extra.js';
import type { Dict } from '../../support/objects.js';
import type { ManagedField } from './managed-field.js';
import type { State } from './state.js';

/**
 * The `ManagedField` of each bound field. Calls that change instances look it up here, so that
 * their bundles need not import this feature.
 */
export const managedFieldByBound = /* @__PURE__ */ extra<BoundField, ManagedField>();

/**
 * Puts `self` back in the phase `building`, so that readonly fields accept writes and `onChange`
 * does not fire. It gets the options of the instance `like`. Returns a function that ends this, and
 * gives `self` the phase that `like` had.
 */
export function reopenForWrites(
  { fields, mode }: BoundClass,
  self: Dict,
  like: Dict,
  settings: RunSettings,
): () => void {
  const managers = fields.flatMap((field) => managedFieldByBound.get(field) ?? []);
  const [managed] = managers;
  if (!managed) return () => {};
  // An instance produced by Immer holds managed fields as plain data, so it has no state.
  const hasState = like === self || managers.some((each) => each.isTakenOver(like));
  const state: Omit<State, 'self'> = hasState
    ? { ...managed.ensureState(like, mode.plain, settings) }
    : { mode: mode.plain, settings, phase: 'built' };
  managed.setPhase(self, state.mode, state.settings, 'building');
  return () => managed.setPhase(self, state.mode, state.settings, state.phase);
}
