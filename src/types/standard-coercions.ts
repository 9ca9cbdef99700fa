import type { Converter, Mode } from '../engine/converter.js';

/** The standard coercions that are too large for a bundle that coerces nothing. They are handed in. */
export const largeCoercions: {
  date?(text: string, keepsDay?: boolean): Date | undefined;
  /** The elements of an object that stands for a list of `element`. */
  list?(value: unknown, element: Converter | undefined, mode: Mode): unknown[] | undefined;
} = {};
