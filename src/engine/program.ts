import type { CommonDetails } from '../support/details.js';
import { getAt, type KeyPath, spelledIn } from '../support/key-paths.js';
import { type Class, type Dict, isBuiltInKey } from '../support/objects.js';
import type { Converter, Mode, Scope } from './converter.js';
import type { FAIL, Run, RunSettings } from './run.js';
import type { Direction, Step } from './step.js';

// A program holds all the rules for one class under one mode. The engine walks it or compiles it,
// and the compiled code only skips the calls that would have changed nothing.

export interface ClassProgram {
  readonly target: Class;
  readonly name: string;
  readonly mode: Mode;
  readonly fields: readonly FieldProgram[];
  /** The names of fields that a derived class has left out. They are never kept, nor written. */
  readonly withheld: readonly KeyPath[];
  /** False for a class that has no declared fields and no `@Model`. */
  readonly mapped: boolean;
  /** Throws a `DefinitionError` if the class is not mapped. */
  refuseIfUnmapped(): void;
  /** Throws a `DefinitionError` that explains what the constructor threw. */
  refuseConstructor(cause: unknown): never;
}

/** Where a raw value comes from: the call's input, an assignment, or a default, initializer or builder. */
export type ValueOrigin = 'input' | 'program' | 'default';

export interface FieldProgram {
  /** The property name. */
  readonly key: string;
  readonly type: Converter;
  /** Its key paths in JSON: its name, then its aliases. */
  readonly names: readonly KeyPath[];
  /** False for a field that is not mapped to JSON. */
  readonly mapped: boolean;
  /** True if this mode reads it from the input. */
  readonly reads: boolean;
  /** True if this mode writes it to the output. */
  readonly writes: boolean;
  readonly optional: boolean;
  /** True if it may be left without a value. */
  readonly mayLack: boolean;
  /**
   * True if the input must have it. Reading this may call the constructor, to find an initializer.
   */
  readonly required: boolean;
  /** True for a getter that has no setter, and is no constructor argument. */
  readonly computed: boolean;
  /** True if it has a builder, which makes its value when it is given none. */
  readonly builds: boolean;
  /** True if issues must never show its values. */
  readonly secret: boolean;
  readonly scope: Scope;
  /** The field as `describe` returns it. */
  readonly info: NonNullable<CommonDetails['field']>;
  readonly access: FieldAccess;
  /** Returns the raw default value, for an absent key. */
  readonly defaultFor?: (self: Dict) => unknown;
  /** True if its default is a function that may read other fields. */
  readonly defaultReadsSelf: boolean;
  /** True if the input must have it, whatever initializer, default or builder it has. */
  readonly mustBeSent: boolean;
  /**
   * Returns the field's full step. The inflater returns undefined for a blank that counts as
   * absent.
   */
  step(direction: Direction): Step;
  /** Returns the step that turns a raw value into the content to store: a value, or a `Pending`. */
  intake(origin: ValueOrigin): Step;
  /** Set if `intake` differs from the inflater, as for a lazy field. */
  readonly defer?: unknown;
  /** True if, for a truthy value, the field's step does no more than its type's. */
  isBare(direction: Direction): boolean;
  /** Reports that the input lacks the field. */
  reportMissing(input: Dict, run: Run, depth: number): void;
}

/** How a field is kept on an instance. Its content is a value, a `Pending`, or undefined. */
export interface FieldAccess {
  /** The property that `store` assigns, if that is all it does. */
  readonly storesTo?: PropertyKey;
  /** The property that `store` assigns, if that is all it does and the setter is the user's. */
  readonly callsSetter?: string;
  /** True if `store` runs no user code. */
  readonly storeIsSafe?: boolean;
  /** True if reading or assigning the field runs code, which may throw. */
  readonly runsCode: boolean;
  /**
   * True if the value that the constructor left must be inflated and stored when the input has no
   * key for it, as for a managed field.
   */
  readonly takesOver?: boolean;
  /** Returns the content, without inflating or building anything. */
  peek(self: Dict): unknown;
  /** Returns the value that the field was given, whether or not that has been inflated. */
  given(self: Dict): unknown;
  /** Stores content without validating it. */
  store(self: Dict, content: unknown, settings: RunSettings): void;
  /** As `store`, but undefined leaves no key behind. */
  replace(self: Dict, content: unknown, settings: RunSettings): void;
}

/** What the fields are put on: an instance, a draft for one, or a plain object that may lack any. */
export type Receiver = 'instance' | 'draft' | 'partial';

/** Runs after an object's fields are filled. `mark` is the number of issues before that began. */
export interface AfterStep {
  (self: Dict, input: Dict, run: Run, depth: number, mark: number): boolean;
  /** True if the step would do nothing for this input, and so can be skipped. */
  isNeedless?(input: Dict): boolean;
  /** True if it looks at the input, and not at the values that were inflated from it. */
  readsOnlyInput?: boolean;
}

/**
 * Wraps a step that reads only the input, so that it is skipped when the faster `isNeedless` is
 * true.
 */
export function skipWhenNeedless(isNeedless: (input: Dict) => boolean, step: AfterStep): AfterStep {
  const spared: AfterStep = (self, input, run, depth, mark) =>
    isNeedless(input) || step(self, input, run, depth, mark);
  return Object.assign(spared, { isNeedless, readsOnlyInput: true });
}

/** The hooks that run before and after an object's fields are filled, in this order. */
export interface Inflation {
  /** Creates the instance, in place of `new`. */
  construct?(run: Run): Dict;
  /** Makes the instance from a plain draft. If this is set, the fields are stored on such a draft. */
  fromDraft?(draft: Dict, input: Dict, run: Run, depth: number): Dict | typeof FAIL;
  /** These run even if a field has failed. One returns false if the object is unusable. */
  checks: AfterStep[];
  /** These run only if the object has no issue, until one returns false. */
  completions: AfterStep[];
}

/**
 * Returns the first of a field's names that `input` has, spelled as it is there, or else the main
 * name.
 */
export function locate({ names }: FieldProgram, input: Dict): KeyPath {
  const found = names.length > 1 && names.find((keys) => getAt(input, keys) !== undefined);
  return spelledIn(input, found || names[0]!);
}

/** Returns `writtenKeyOf(field)`, or undefined if the field is read in any letter case. */
export const onlyKeyOf = (field: FieldProgram): string | undefined =>
  field.names[0]!.anyCase ? undefined : writtenKeyOf(field);

/**
 * Returns the field's JSON key if it has no alias and no nested name, and neither that key nor its
 * property is on `Object.prototype`. Plain loads and stores are then safe for both.
 */
export function writtenKeyOf({ key, names }: FieldProgram): string | undefined {
  const name = names[0]![0] as string;
  const isOneKey = names.length === 1 && names[0]!.length === 1;
  return isOneKey && !isBuiltInKey(name) && !isBuiltInKey(key) ? name : undefined;
}
