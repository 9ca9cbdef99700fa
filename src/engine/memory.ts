import { hiddenSlot } from '../support/hidden-slot.js';
import { type Dict, isPlain } from '../support/objects.js';
import type { Mode, Reader } from './converter.js';
import type { ClassProgram, FieldProgram } from './program.js';
import { type Run, runExtra, type RunSettings } from './run.js';

/** What features record about how an instance was read. */
export interface Notes {
  /** The tagged union whose tags are among the remembered keys. */
  readonly union?: Reader;
  /**
   * The envelopes that the instance came in, without their content, keyed by their union's family.
   */
  readonly envelopes?: ReadonlyMap<string, Dict>;
  /**
   * For an update, by property name: each field that was filled in without being sent, and its JSON
   * at that time.
   */
  readonly unsent?: ReadonlyMap<string, { field: FieldProgram; json: unknown }>;
}

/** What an instance remembers of how it was read. It is immutable: a change makes a new one. */
export interface Memory {
  /** The mode that the instance was read under. */
  readonly mode: Mode;
  /** The keys to write back: a tag and the kept unknown keys, or every key under `lossless`. */
  readonly source: Dict;
  /** Only under `lossless`: the source as it was read, since a patch may change its unknown keys. */
  readonly original?: Dict;
  readonly notes?: Notes;
  /** Returns a memory like this one, with another source and, if given, other notes. */
  with(source: Dict, notes?: Notes): Memory;
  /** Returns the memory for a copy of the instance. Without this method, the two share one. */
  copyFor?(self: Dict, copy: Dict, settings: RunSettings): Memory;
  /** Deflates the instance, in place of the class's own deflater. */
  deflate(self: Dict, program: ClassProgram, run: Run, depth: number): unknown;
}

/**
 * True unless `input` is an instance of a mapped class. Such an instance must not be remembered as
 * JSON, since its properties may be secrets.
 */
export const isJSONObject = (input: Dict, mode: Mode): boolean =>
  isPlain(input) || !mode.typeOfInstance(input);

/** The hidden slot that holds an instance's memory. */
export const memory = hiddenSlot<Memory | undefined>();

/**
 * Why an instance with a memory is being deflated. `baseline`: its owner is recording a baseline.
 * `nested`: its owner is comparing with that baseline. `respelled`: the call wants every field as
 * embody would write it, and not as the source had it.
 */
export type Stage = 'baseline' | 'nested' | 'respelled';

/** The run's current stage, or undefined for ordinary deflation. */
export const stage = /* @__PURE__ */ runExtra<Stage>();

/**
 * Calls `deflate` with the run's stage set to `why`, and returns its result. Issues are discarded.
 */
export function deflateAtStage(why: Stage, run: Run, deflate: () => unknown): unknown {
  const outer = stage.get(run);
  stage.set(run, why);
  const result = run.quietly(deflate);
  stage.set(run, outer);
  return result;
}

/**
 * Returns `mode` with the `naming` and `ignoreCase` that a lossless instance was read with, since
 * it is always written with those. For any other instance, returns `mode` itself.
 */
export function withRememberedNames(self: object, mode: Mode): Mode {
  const remembered = memory.get(self);
  if (!remembered?.original) return mode;
  const { naming, ignoreCase = mode.options.ignoreCase } = remembered.mode.options;
  return mode.with({ naming, ignoreCase });
}
