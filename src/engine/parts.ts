import type { Dict } from '../support/objects.js';
import type { Mode } from './converter.js';
import type { FieldDeflater } from './deflate-field.js';
import type { FieldInflater } from './inflate-field.js';
import type { ClassProgram, FieldProgram, Inflation, Receiver } from './program.js';
import type { Run } from './run.js';
import type { Step } from './step.js';

type Finish = (self: Dict, input: Dict, run: Run, depth: number, mark: number) => unknown;

/** The parts of a class's inflater, which the walker calls and the compiler writes around. */
export interface InflateParts {
  program: ClassProgram;
  fields: FieldInflater[];
  /** The result for a value that is not to be filled in, such as an instance; else undefined. */
  bypass: Step;
  start(run: Run): Dict;
  receiver: Receiver;
  inflation: Inflation;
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
  program: ClassProgram;
  fields: WrittenField[];
  /** The result for anything but an ordinary instance of the class or a copy of one; else undefined. */
  bypass: Step;
  /** Reports on the rest of the instance, once the field at this index has failed. */
  resume(failed: number, self: Dict, run: Run, depth: number): unknown;
}

/** The parts of a container's step. `inline` passes elements that need not be given to `convert`. */
export interface LoopParts {
  over: 'array' | 'record';
  convert: Step;
  inline: string | undefined;
  isPrimitive?: boolean;
  walk: Step;
}

/** Quicker ways to the walker's results. Each method gives undefined where it has none. */
export interface FastPaths {
  fieldInflater(field: FieldProgram, receiver: Receiver): FieldInflater | undefined;
  fieldDeflater(field: FieldProgram): WrittenField | undefined;
  inflater(parts: InflateParts, walker: () => Step): Step | undefined;
  deflater(parts: DeflateParts, walker: () => Step): Step | undefined;
  loop(parts: LoopParts, mode: Mode): Step | undefined;
}
