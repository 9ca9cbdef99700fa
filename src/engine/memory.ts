import { hiddenSlot } from '../support/hidden-slot.js';
import { type Dict, isPlain } from '../support/objects.js';
import type { Mode, Reader } from './converter.js';
import type { ClassProgram, FieldProgram } from './program.js';
import { type Run, runExtra, type RunSettings } from './run.js';

/** What features note of the way that an instance was read. */
export interface Notes {
  /** The tagged union whose tags lie among the keys that it remembers. */
  readonly union?: Reader;
  /** The objects that it came in, without their content, by their union's family. */
  readonly envelopes?: ReadonlyMap<string, Dict>;
  /** Within an update, by property name: each field that was filled in and not sent, and its JSON then. */
  readonly unsent?: ReadonlyMap<string, { field: FieldProgram; json: unknown }>;
}

/** All that an instance remembers of its read. Replaced, and never changed. */
export interface Memory {
  /** The options of that read. */
  readonly mode: Mode;
  /** The keys to write back: a tag and the kept keys, or under `lossless` all. */
  readonly source: Dict;
  /** Only under `lossless`: the source as it was read, since a patch may change its unknown keys. */
  readonly original?: Dict;
  readonly notes?: Notes;
  with(source: Dict, notes?: Notes): Memory;
  /** The memory for a copy of the instance, where the two cannot share one. */
  copyFor?(self: Dict, copy: Dict, settings: RunSettings): Memory;
  /** Takes the place of the class's own deflater. */
  deflate(self: Dict, program: ClassProgram, run: Run, depth: number): unknown;
}

/** Another class's instance is no JSON to remember: its properties may be secrets. */
export const isJSONObject = (input: Dict, mode: Mode): boolean =>
  isPlain(input) || !mode.typeOfInstance(input);

export const memory = hiddenSlot<Memory | undefined>();

/**
 * Why an instance with a memory is being written. `baseline`: an owner is taking its baseline. `nested`:
 * an owner is comparing with it. `respelled`: the call wants every field as embody would spell it.
 */
export type Stage = 'baseline' | 'nested' | 'respelled';

export const stage = /* @__PURE__ */ runExtra<Stage>();

/** What `deflate` gives at a stage, or `FAIL`. It reports nothing. */
export function atStage(why: Stage, run: Run, deflate: () => unknown): unknown {
  const outer = stage.get(run);
  stage.set(run, why);
  const result = run.quietly(deflate);
  stage.set(run, outer);
  return result;
}

/** `mode`, with the names that a lossless instance was read by, since it is always written by those. */
export function withRememberedNames(self: object, mode: Mode): Mode {
  const remembered = memory.get(self);
  if (!remembered?.original) return mode;
  const { naming, ignoreCase = mode.options.ignoreCase } = remembered.mode.options;
  return mode.with({ naming, ignoreCase });
}
