import { hiddenSlot } from '../support/hidden-slot.js';
import { type Dict, isPlain } from '../support/objects.js';
import type { Mode } from './converter.js';
import type { ClassProgram } from './program.js';
import { type Run, runExtra, type RunSettings } from './run.js';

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

/** What an instance remembers of the envelopes that it came in, by their family. Replaced, and never changed. */
export const envelopes = /* @__PURE__ */ hiddenSlot<ReadonlyMap<string, Dict>>();

/**
 * Why an instance with a memory is being written. `baseline`: an owner is taking its baseline. `nested`:
 * an owner is comparing with it. `respelled`: the call wants every field as embody would spell it.
 */
export const stage = /* @__PURE__ */ runExtra<'baseline' | 'nested' | 'respelled'>();

/** What `deflate` gives with every field as embody would spell it, or `FAIL`. It reports nothing. */
export function respelled(run: Run, deflate: () => unknown): unknown {
  const outer = stage.get(run);
  stage.set(run, 'respelled');
  const { result } = run.trial(deflate);
  stage.set(run, outer);
  return result;
}

/** `mode`, with the names that an instance was read by, if it is always to be written by those. */
export function withRememberedNames(self: object, mode: Mode): Mode {
  const remembered = memory.get(self)?.mode?.options;
  if (!remembered) return mode;
  return mode.with({
    naming: remembered.naming,
    ignoreCase: remembered.ignoreCase ?? mode.options.ignoreCase,
  });
}
