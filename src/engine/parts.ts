import type { KeyPath } from '../support/key-paths.js';
import type { Class, Dict } from '../support/objects.js';
import type { Converter, Mode } from './converter.js';
import type { FieldDeflater } from './deflate-field.js';
import type { FieldInflater } from './inflate-field.js';
import type { ClassProgram, FieldProgram, Inflation, Receiver } from './program.js';
import type { Outcome, Run } from './run.js';
import type { Step } from './step.js';

type Finish = (self: Dict, input: Dict, run: Run, depth: number, mark: number) => unknown;

/** The pieces of a class's inflater. Both the walker and the compiled code call them. */
export interface InflateParts {
  program: ClassProgram;
  fields: FieldInflater[];
  /** The fields that have defaults, in the order in which they get them. */
  defaults: FieldInflater[];
  /**
   * Returns the result for a value that is not to be filled in, such as an instance, or undefined.
   */
  bypass: Step;
  /** Creates the receiver. */
  start(run: Run): Dict;
  receiver: Receiver;
  inflation: Inflation;
  /** Applies the defaults, and calls `afterDefaults`. Undefined if there is nothing to do. */
  finish?: Finish;
  /** Makes the instance from a draft, if there is one, and runs the checks and completions. */
  afterDefaults: Finish;
  /**
   * Returns the function that collects the remaining issues, after the field at this index failed.
   */
  resume(failed: number): Finish;
}

/** A field that is written, with the function that deflates it. */
export interface WrittenField {
  field: FieldProgram;
  deflate: FieldDeflater;
}

/** The pieces of a class's deflater. Both the walker and the compiled code call them. */
export interface DeflateParts {
  program: ClassProgram;
  fields: WrittenField[];
  /** The class of the usual value, which for a partial object is `Object`. */
  target: Class;
  /** Returns the result for a special case, or undefined for an ordinary instance or a plain copy. */
  bypass: Step;
  /** Collects the remaining issues after the field at this index failed, and returns `FAIL`. */
  resume(failed: number, self: Dict, run: Run, depth: number): unknown;
}

/** The pieces of an array's or a record's step. */
export interface LoopParts {
  over: 'array' | 'record';
  /** Converts one element. */
  convert: Step;
  /** A JavaScript expression over `x` that is true only if an element needs no conversion. */
  inline: string | undefined;
  isPrimitive?: boolean;
  /** The uncompiled step, as a fallback. */
  walk: Step;
}

/** A condition on the value under one key of a plain object, used to select a union's member. */
export interface KeyTest {
  keys: KeyPath;
  mayBeAbsent: boolean;
  /** The forms that the value may have, or all the values that it may be. */
  forms: number;
  values?: readonly unknown[];
}

/** One member of a union or a tagged union. */
export interface Branch {
  step: Step;
  /** The forms that it may accept. It is selected for a form that no other branch accepts. */
  forms: number;
  /** It accepts no plain object that fails one of these. */
  tests: readonly KeyTest[];
  /** It is selected for an instance of exactly this class. */
  target?: Class;
  /** Keys to put in front of the object that `step` returns, unless that has them. */
  leading?: Dict;
}

/** The pieces of a union's step. */
export interface ChoiceParts {
  union: Converter;
  branches: Branch[];
  /** The fallback for a value that selects no single branch. */
  general: Step;
  /** No object can pass the tests of two branches. */
  isExclusive?: boolean;
  /** Decides the result when the selected branch reports an issue. Without it, that result stands. */
  settle?(branch: number, outcome: Outcome, ...args: Parameters<Step>): unknown;
}

/** The pieces of a step that converts a value, and then validates it with the user's `test`. */
export interface RefinementParts {
  convert: Step;
  inline: string | undefined;
  test(value: never): unknown;
  /** Returns true if the test's `answer` is a pass. Otherwise it reports an issue. */
  judge(answer: unknown, given: unknown, run: Run, depth: number): boolean;
  walk: Step;
}

/**
 * Faster equivalents of the walker's steps. Each method returns undefined if it has none to offer.
 */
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
