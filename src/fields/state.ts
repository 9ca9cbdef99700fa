import type { Field, Plan } from '../metadata/plan.js';
import type { Path } from '../support/errors.js';
import { type Dict, get, hiddenSlot } from '../support/objects.js';
import type { Mode } from '../types/converter.js';
import type { Settings } from '../types/run.js';

/** A value that has not been through the steps yet. With no `raw`, the builder gives it. */
export class Pending {
  /** Told the value once there is one. */
  onSettled?: (value: unknown) => void;

  constructor(
    readonly raw: unknown,
    readonly path?: Path,
    /** The mode that `raw` came in by, where that is not the instance's own. */
    readonly mode?: Mode,
    /** It lies within a field that must not be echoed. */
    readonly secret?: boolean,
  ) {}
}

/** What stands behind an instance's managed fields. */
export interface State {
  /** The instance itself, never a Proxy of it. */
  readonly self: Dict;
  readonly plan: Plan;
  settings: Settings;
  /** By field index. A field has a place here once it has its accessor. */
  readonly cells: unknown[];
  /** False while the mapper fills it in. Undefined after a plain `new`, whose end we cannot see. */
  built?: boolean;
}

export const states = hiddenSlot<State>();

/** A field's value or its `Pending`. Runs no coercion and no builder. */
export function peek(self: Dict, field: Field): unknown {
  const state = field.managed && states.get(self);
  // A field definition replaces an accessor, and then the plain property is the truth.
  if (!state || !Object.getOwnPropertyDescriptor(self, field.key)?.get) {
    if (!field.managed) return get(self, field.key);
    return field.backing
      ? field.backing.get?.call(self)
      : Object.getOwnPropertyDescriptor(self, field.key)?.value;
  }
  const cell = state.cells[field.index];
  return field.backing && !(cell instanceof Pending) ? field.backing.get?.call(state.self) : cell;
}

/** What the field was given, whether or not it has been through the steps. */
export function given(self: Dict, field: Field): unknown {
  const cell = peek(self, field);
  if (!(cell instanceof Pending)) return cell;
  return cell.raw === undefined
    ? field.backing?.get?.call(states.get(self)?.self ?? self)
    : cell.raw;
}
