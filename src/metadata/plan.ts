import type { ModelOptions } from '../catalog/catalog.js';
import type { Class } from '../support/objects.js';
import type { Backing } from './backing.js';
import type { Declaration } from './store.js';

export interface Field extends Declaration {
  index: number;
  /** The class's own getter and setter for the field, or those that `accessor` made. */
  backing?: Backing;
}

/**
 * A class's fields and options, with inheritance resolved. It does not look at types, because a
 * plain `new` needs the plan and may come before a thunk has a class to give.
 */
export interface Plan {
  target: Class;
  name: string;
  options: ModelOptions;
  fields: Field[];
  byKey: Map<string, Field>;
  /** It has a field or `@Model`. */
  mapped: boolean;
  problems: string[];
}

/** A plan in the making, to which a feature may add. */
export interface PlanDraft {
  readonly target: Class;
  readonly declarations: Map<string, Declaration>;
  readonly problems: string[];
  /** Set it for a class that is mapped even if it has no field. */
  mapped: boolean;
}
