import { hiddenSlot } from '../support/hidden-slot.js';
import { type Dict, isPlain } from '../support/objects.js';
import type { Mode } from './converter.js';
import type { ClassProgram } from './program.js';
import type { Run, RunSettings } from './run.js';

/** What an instance remembers of the JSON that it came from. Replaced, and never changed. */
export interface Memory {
  /** Some of that JSON, or all of it. */
  readonly source: Dict;
  /** The mode that read it, if the instance is always to be written by the same names. */
  readonly mode?: Mode;
  /** With `mode`: the source as it was read, since a patch may change the keys that no field takes. */
  readonly original?: Dict;
  withSource(source: Dict): Memory;
  /** The memory for a copy of the instance, where the two cannot share one. */
  copyFor?(self: Dict, copy: Dict, settings: RunSettings): Memory;
  /** Takes the place of the class's own deflater. */
  deflate(self: Dict, program: ClassProgram, run: Run, depth: number): unknown;
}

/** Another class's instance is no JSON to remember: its properties may be secrets. */
export const isJSONObject = (input: Dict, mode: Mode): boolean =>
  isPlain(input) || !mode.typeOfInstance(input);

export const memory = hiddenSlot<Memory>();
