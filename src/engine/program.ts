import type { CommonDetails } from '../support/details.js';
import { getAt, type KeyPath, spelledIn } from '../support/key-paths.js';
import { type Class, type Dict, isBuiltInKey } from '../support/objects.js';
import type { Converter, Mode, Scope } from './converter.js';
import type { FAIL, Run, RunSettings } from './run.js';
import type { Direction, Step } from './step.js';

// A program holds all the rules for one class under one mode. The engine walks it or compiles it,
// and the compiled code only spares the calls that would have changed nothing.

export interface ClassProgram {
  readonly target: Class;
  readonly name: string;
  readonly mode: Mode;
  readonly fields: readonly FieldProgram[];
  /** The names of fields that a derived class has left out. They are never kept, nor written. */
  readonly withheld: readonly KeyPath[];
  /** False for a class that nobody has described. */
  readonly mapped: boolean;
  /** Throws the error for such a class. */
  refuseIfUnmapped(): void;
  /** Throws the error for a constructor that threw. */
  refuseConstructor(cause: unknown): never;
}

/** Where a raw value comes from: the call's input, or the program, as a default or an assignment does. */
export type ValueOrigin = 'input' | 'program';

export interface FieldProgram {
  readonly key: string;
  readonly type: Converter;
  /** Where it may stand in JSON: its name, then its aliases. */
  readonly names: readonly KeyPath[];
  /** False for a field that JSON knows nothing of. */
  readonly mapped: boolean;
  readonly reads: boolean;
  readonly writes: boolean;
  readonly optional: boolean;
  /** It may be left without a value. */
  readonly mayLack: boolean;
  /** The input must have it. Asking may call the constructor. */
  readonly required: boolean;
  /** A getter with no setter. */
  readonly computed: boolean;
  /** It makes a value of its own when it is given none. */
  readonly builds: boolean;
  /** Its values are never echoed in an issue. */
  readonly secret: boolean;
  readonly scope: Scope;
  /** The field as `describe` gives it. */
  readonly info: NonNullable<CommonDetails['field']>;
  readonly access: FieldAccess;
  /** Gives the raw value for an absent key. */
  readonly defaultFor?: (self: Dict) => unknown;
  /** Its default is a function that may read other fields. */
  readonly defaultReadsSelf: boolean;
  /** The input must have it, whatever initializer, default or builder it has. */
  readonly mustBeSent: boolean;
  /** The field's whole conversion. The inflater gives undefined for a blank that counts as absent. */
  step(direction: Direction): Step;
  /** Turns a raw value into what is stored: one from JSON, or one that the program gave. */
  intake(origin: ValueOrigin): Step;
  /** Set if its intake is other than its inflater. */
  readonly defer?: unknown;
  /** Is its step no more than its type's, for a value that is not falsy? */
  isBare(direction: Direction): boolean;
  reportMissing(input: Dict, run: Run, depth: number): void;
}

/** How a field is kept on an instance. Its content is a value, a `Pending`, or undefined. */
export interface FieldAccess {
  /** Set where `store` only assigns this property. */
  readonly storesTo?: PropertyKey;
  /** Set where `store` only assigns this property, whose setter is the user's. */
  readonly callsSetter?: string;
  /** `store` runs none of the user's code. */
  readonly storeIsSafe?: boolean;
  /** Reading or assigning the field runs code, which may throw. */
  readonly runsCode: boolean;
  /** Even with no key in the input, what the constructor left must be inflated and stored. */
  readonly takesOver?: boolean;
  /** The content. It converts and builds nothing. */
  peek(self: Dict): unknown;
  /** The value that the field was given, whether or not that has been inflated. */
  given(self: Dict): unknown;
  /** Stores content, unchecked. */
  store(self: Dict, content: unknown, settings: RunSettings): void;
  /** As `store`, but undefined leaves no key behind. */
  replace(self: Dict, content: unknown, settings: RunSettings): void;
}

/** What the fields are put on: an instance, a draft for one, or a plain object that may lack any. */
export type Receiver = 'instance' | 'draft' | 'partial';

/** Runs once an object's fields are in. `mark` is the number of issues before the object was met. */
export interface AfterStep {
  (self: Dict, input: Dict, run: Run, depth: number, mark: number): boolean;
  /** True of an input for which the step would do nothing. */
  isNeedless?(input: Dict): boolean;
  /** It looks at the input, and not at the values that were made from it. */
  readsOnlyInput?: boolean;
}

/** A step that reads only the input, with a quicker test that spares it. */
export function unlessNeedless(isNeedless: (input: Dict) => boolean, step: AfterStep): AfterStep {
  const spared: AfterStep = (self, input, run, depth, mark) =>
    isNeedless(input) || step(self, input, run, depth, mark);
  return Object.assign(spared, { isNeedless, readsOnlyInput: true });
}

/** What is done for each object around the filling of its fields, in this order. */
export interface Inflation {
  /** Takes the place of `new`. */
  construct?(run: Run): Dict;
  /** With this, the fields go on a plain draft, from which it makes the instance. */
  fromDraft?(draft: Dict, input: Dict, run: Run, depth: number): Dict | typeof FAIL;
  /** These run even if a field has failed. One gives false if the object is of no further use. */
  checks: AfterStep[];
  /** These run only if nothing is wrong, until one gives false. */
  completions: AfterStep[];
}

/** The first of a field's names that the object has, as the object spells it. */
export function locate({ names }: FieldProgram, input: Dict): KeyPath {
  const found = names.length > 1 && names.find((keys) => getAt(input, keys) !== undefined);
  return spelledIn(input, found || names[0]!);
}

/** A field's JSON key, if it has just one, and plain loads and stores serve for that and its property. */
export const onlyKeyOf = (field: FieldProgram): string | undefined =>
  field.names[0]!.anyCase ? undefined : writtenKeyOf(field);

/** The same for the way out, where a key has just one spelling. */
export function writtenKeyOf({ key, names }: FieldProgram): string | undefined {
  const name = names[0]![0] as string;
  const isOneKey = names.length === 1 && names[0]!.length === 1;
  return isOneKey && !isBuiltInKey(name) && !isBuiltInKey(key) ? name : undefined;
}
