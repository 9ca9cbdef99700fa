import type { Binding } from '../fields/binding.js';
import type { Class, Dict } from '../support/objects.js';
import type { Step } from '../types/converter.js';
import type { Run } from '../types/run.js';
import type { Slot } from './slots.js';

// A program holds all the rules for one class. It is either walked or compiled, and the compiled
// code only spares the calls that would have changed nothing.

export interface InflateProgram {
  slots: Slot[];
  /** The result for a value that is not to be filled in, such as an instance; else undefined. */
  admit: Step;
  start(run: Run): Dict;
  /** Set where `start` is no more than `new` of this, with `refuse` for what that throws. */
  constructs?: Class;
  refuse(cause: unknown): never;
  /** `mark` is the number of issues before the object was met. */
  finish?(self: Dict, input: Dict, ok: boolean, mark: number, run: Run, depth: number): unknown;
  /** Walks the rest of the object, once the slot at `index` has failed. */
  resume(index: number, self: Dict, input: Dict, mark: number, run: Run, depth: number): unknown;
}

/** How one field gets out of an instance. */
export interface Outlet {
  binding: Binding;
  name: readonly string[];
  /** Present where a plain load and a conversion are all it takes. */
  direct?: Step;
  /** The field's JSON, undefined if it is unset, or `FAIL`. */
  drain(self: Dict, run: Run, depth: number): unknown;
}

export interface DeflateProgram {
  target: Class;
  outlets: Outlet[];
  /** The result for anything but an ordinary instance of `target` or a copy of one; else undefined. */
  divert: Step;
  /** Reports on the rest of the instance, once the outlet at `index` has failed. */
  resume(index: number, self: Dict, run: Run, depth: number): unknown;
}
