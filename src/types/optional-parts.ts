import type { Converter, Mode, Scope } from '../engine/converter.js';
import type { ClassProgram } from '../engine/program.js';
import type { Direction, Step } from '../engine/step.js';

/** What only some programs need, and is too large for every bundle. Whatever brings it sets it here. */
export const optionalParts: {
  /** The standard coercion of text to a date. */
  looseDate?(text: string, keepsDay?: boolean): Date | undefined;
  /** The elements of an object that stands for a list of `element`. */
  indexedList?(value: unknown, element: Converter | undefined, mode: Mode): unknown[] | undefined;
  /** Why a coercion from `from` could never run, after those from `earlier`. */
  whyUnreachable?(type: Converter, from: Converter, earlier: Converter[]): string | undefined;
  /** `Uint8Array`, `File` or `Blob`. */
  binaryType?(name: string): Converter;
  /** Goes around a class's step within a union. */
  onTrial?(step: Step, direction: Direction, program: ClassProgram, scope: Scope): Step;
} = {};
