import { listOf } from '../support/excerpt.js';
import { isArray } from '../support/objects.js';

/** Gives what a value should have been, if it is wrong. */
export type Check = (value: unknown) => string | false;

/** The members of `t` that an option's syntax in a schema file may use. */
export interface FileTypes {
  int: unknown;
  unknown: unknown;
  union(...members: unknown[]): unknown;
}

/** What the library must know of an option at run time. Its type and comment stand beside it. */
export interface Option {
  /** It has none only if it takes any value, or if the code that reads it checks it. */
  check?: Check;
  /** With these values the option needs no feature. */
  freeValues?: readonly unknown[];
  /** It may be given even if its feature is not in the bundle. */
  standsAlone?: boolean;
  /**
   * For an option of a call. By default it is part of the mode, which the instances keep.
   * `'input'`: it is part of the mode for one input only. `'run'`: it shapes no step.
   */
  lasts?: 'input' | 'run';
  /** For an option of a call: it decides which JSON stands for which field. `lossless` keeps it. */
  readsKeys?: boolean;
  /** For an option of a field: its type in a schema file, if it may stand there. */
  inFiles?(t: FileTypes): unknown;
  /** For an option of a field: `describe` leaves it out. */
  undescribed?: boolean;
}

/** An entry for each option in `Options`. The compiler sees to it that none is missing. */
export type OptionTable<Options = Record<string, unknown>> = { [Name in keyof Options]-?: Option };

/** Where an option is given: to a field, to a class, or to a mapper or a call. */
export type OptionSite = 'field' | 'model' | 'call';

/** The options of one feature. */
export type FeatureOptions = Partial<Record<OptionSite, OptionTable>>;

export const mustBeArray: Check = (value) => !isArray(value) && 'an array';

export const mustBeFunction: Check = (value) => typeof value !== 'function' && 'a function';

export const mustBeBoolean: Check = (value) => typeof value !== 'boolean' && 'true or false';

export const mustBeString: Check = (value) => typeof value !== 'string' && 'a string';

/** A message is text, or a function that gives it. */
export const mustBeMessage: Check = (value) =>
  mustBeString(value) && mustBeFunction(value) && 'a string or a function';

export const mustBeOneOf =
  (...values: string[]): Check =>
  (value) =>
    !values.includes(value as string) && `one of ${listOf(values)}`;
