import type { KeyPath } from '../support/key-paths.js';
import type { Class, Dict } from '../support/objects.js';
import type { Mode } from './converter.js';
import type { FieldDeflater } from './deflate-field.js';
import type { FieldInflater } from './inflate-field.js';
import type { ClassProgram, FieldProgram, Inflation, Receiver } from './program.js';
import type { Outcome, Run } from './run.js';
import type { Step } from './step.js';

type Finish = (self: Dict, input: Dict, run: Run, depth: number, mark: number) => unknown;

/** The parts of a class's inflater, which the walker calls and the compiler writes around. */
export interface InflateParts {
  program: ClassProgram;
  fields: FieldInflater[];
  /** The fields that have defaults, in the order in which they get them. */
  defaults: FieldInflater[];
  /** The result for a value that is not to be filled in, such as an instance; else undefined. */
  bypass: Step;
  start(run: Run): Dict;
  receiver: Receiver;
  inflation: Inflation;
  finish?: Finish;
  /** The rest of `finish`, once the defaults are in. */
  afterDefaults: Finish;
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
  /** The class of the usual value, which for a partial object is `Object`. */
  target: Class;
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

/** What a plain object may have under one key. */
export interface KeyTest {
  keys: KeyPath;
  mayBeAbsent: boolean;
  /** The forms that the value may have, or all the values that it may be. */
  forms: number;
  values?: readonly unknown[];
}

/** One of the types that a union or a tagged union hands values to. */
export interface Branch {
  step: Step;
  /** It may take values of these forms. One that no other branch may take is its own. */
  forms: number;
  /** It takes no plain object that fails one of these. */
  tests: readonly KeyTest[];
  /** Instances of just this class are its own. */
  target?: Class;
  /** Keys to put in front of the object that `step` gives, unless that has them. */
  leading?: Dict;
}

export interface ChoiceParts {
  branches: Branch[];
  /** For a value that is no branch's own. */
  general: Step;
  /** No object can pass the tests of two branches. */
  isExclusive?: boolean;
  /** Has the last word when a branch reports an issue. By default the branch's result stands. */
  settle?(branch: number, outcome: Outcome, ...args: Parameters<Step>): unknown;
}

/** The parts of a step that converts a value, and then puts the result to a test of the user's. */
export interface RefinementParts {
  convert: Step;
  inline: string | undefined;
  test(value: never): unknown;
  /** Did the value pass, if the test gave this? If not, it reports that. */
  judge(answer: unknown, given: unknown, run: Run, depth: number): boolean;
  walk: Step;
}

/** Quicker ways to the walker's results. Each method gives undefined where it has none. */
export interface FastPaths {
  fieldInflater(field: FieldProgram, receiver: Receiver): FieldInflater | undefined;
  fieldDeflater(field: FieldProgram): WrittenField | undefined;
  inflater(parts: InflateParts, walker: () => Step): Step | undefined;
  deflater(parts: DeflateParts, walker: () => Step): Step | undefined;
  loop(parts: LoopParts, mode: Mode): Step | undefined;
  /** For a tuple whose elements each have an `inline` test. */
  tuple(inlines: string[], walk: Step, mode: Mode): Step | undefined;
  refinement(parts: RefinementParts, mode: Mode): Step | undefined;
  choice(parts: ChoiceParts, mode: Mode): Step | undefined;
}
