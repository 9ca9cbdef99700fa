import type { Class, Dict } from '../support/objects.js';
import type { Mode } from './converter.js';
import type { FieldDeflater } from './deflate-field.js';
import type { FieldInflater } from './inflate-field.js';
import type { FieldProgram, Receiver } from './program.js';
import type { Run } from './run.js';
import type { Step } from './step.js';

type Finish = (self: Dict, input: Dict, run: Run, depth: number, mark: number) => unknown;

/** The parts of a class's inflater, which the walker calls and the compiler writes around. */
export interface InflateParts {
  fields: FieldInflater[];
  /** The result for a value that is not to be filled in, such as an instance; else undefined. */
  bypass: Step;
  start(run: Run): Dict;
  /** Set where `start` is no more than `new` of this, with `refuseConstructor` for what that throws. */
  constructs?: Class;
  refuseConstructor(cause: unknown): never;
  finish?: Finish;
  /** Walks the rest of the object, once the field at this index has failed. */
  resume(failed: number): Finish;
}

export interface WrittenField {
  field: FieldProgram;
  deflate: FieldDeflater;
}

/** The parts of a class's deflater, which the walker calls and the compiler writes around. */
export interface DeflateParts {
  target: Class;
  fields: WrittenField[];
  /** The result for anything but an ordinary instance of `target` or a copy of one; else undefined. */
  bypass: Step;
  /** Reports on the rest of the instance, once the field at this index has failed. */
  resume(failed: number, self: Dict, run: Run, depth: number): unknown;
}

/** The parts of an array's step. `inline` passes elements that need not be given to `convert`. */
export interface LoopParts {
  convert: Step;
  inline: string | undefined;
  walk: Step;
}

/** Quicker ways to the walker's results. Each method gives undefined where it has none. */
export interface FastPaths {
  fieldInflater(field: FieldProgram, receiver: Receiver): FieldInflater | undefined;
  fieldDeflater(field: FieldProgram): WrittenField | undefined;
  inflater(parts: InflateParts, mode: Mode): Step | undefined;
  deflater(parts: DeflateParts, mode: Mode): Step | undefined;
  loop(parts: LoopParts, mode: Mode): Step | undefined;
}

export let fastPaths: FastPaths | undefined;

/** They are handed in, so that a small bundle can do without them. */
export function useFastPaths(given: FastPaths): void {
  fastPaths = given;
}
