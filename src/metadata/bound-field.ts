import { optionsWhere } from '../catalog/tables.js';
import type { Converter, Member, Mode, Scope } from '../engine/converter.js';
import type { FieldAccess, ValueOrigin } from '../engine/program.js';
import type { Run } from '../engine/run.js';
import type { Direction, Step } from '../engine/step.js';
import type { Callback } from '../support/callback.js';
import { deepCopy } from '../support/clone.js';
import type { KeyPath } from '../support/key-paths.js';
import { type Dict, isArray, isObject, put } from '../support/objects.js';
import { isThunk } from '../support/parameters.js';
import type { FieldInfo, TypeLike } from '../types/public.js';
import { unknownType } from '../types/resolve.js';
import { isArgument } from './arguments.js';
import { isComputed } from './backing.js';
import { construct, sampleOf } from './construct.js';
import { secretly, withBlanks } from './field-steps.js';
import { reportMissing } from './missing-keys.js';
import { PlainAccess } from './plain-access.js';
import type { Field, Plan } from './plan.js';
import { classRecord, designType } from './store.js';
import { isInGroups, isOpened, isSecret, isWritten } from './visibility.js';

/** A field with its type and its JSON keys worked out. */
export interface TypedField {
  readonly declared: Field;
  readonly type: Converter;
  /** Its name, then its aliases. */
  readonly jsonNames: KeyPath[];
}

/** Goes around a step. It must pass on all of the step's arguments. */
export interface Layer {
  (next: Step): Step;
  /** It does nothing to a value that the input has given. */
  isIdleOnInput?: boolean;
}

/**
 * A field under one mode. Inflation, assignment, lazy reads and patches all go through it. Features
 * may change what is not readonly, before any step is made.
 */
export class BoundField implements TypedField, Member {
  readonly key: string;
  readonly declared: Field;
  readonly mapped: boolean;
  readonly optional: boolean;
  readonly computed: boolean;
  /** The class's constructor is known to take it. */
  readonly isArgument: boolean;
  /** False for a getter with no setter, whether that is computed or an argument. */
  readonly isSettable: boolean;
  mustBeSent: boolean;
  readonly builds: boolean;
  readonly secret: boolean;
  /** Some call may read it from input, whether or not this mode does. */
  readonly isInput: boolean;
  readonly isReadonly: boolean;
  /** `""` in the input is a blank, even where its type takes it. */
  readonly dropsBlanks: boolean;
  readonly scope: Scope;
  readonly defaultFor: ((self: Dict) => unknown) | undefined;
  readonly defaultReadsSelf: boolean;

  type: Converter;
  jsonNames: KeyPath[];
  names: KeyPath[];
  /** Every way in asks this, and every way out asks `writes`. Features may narrow them. */
  reads: boolean;
  writes: boolean;
  access: FieldAccess;
  /** Around each step, the innermost first. One around the deflater may leave the key out. */
  readonly layers: Record<Direction, Layer[]> = { inflater: [], deflater: [] };

  /** A function of the user's sees each value before the type does. */
  isPrepared = false;
  /** It may be left without a value, even if it is required. */
  isExcused = false;
  /** Makes the step whose result is stored in place of the value that `source` would inflate. */
  defer: ((source: BoundField, origin: ValueOrigin) => Step) | undefined;
  /** Judges a value once it is stored. `mark` is the number of issues before its object was met. */
  check: ((self: Dict, value: unknown, run: Run, depth: number, mark: number) => void) | undefined;
  /** Whether something refuses an absent value, although the field is optional. */
  refusesAbsent: (() => boolean) | undefined;

  /** Only `storage` reads it here, so the instance that was stored may never have had it. */
  private readonly isOnlyStored: boolean;
  private readonly steps: Partial<Record<Direction | ValueOrigin, Step>> = {};
  /** The inflaters for values that do not come from the input. */
  private readonly ownInflaters: Partial<Record<ValueOrigin, Step>> = {};
  private described: FieldInfo | undefined;

  constructor(
    { declared, type, jsonNames }: TypedField,
    readonly plan: Plan,
    readonly mode: Mode,
    /** The same field under the plain mode, for values that the program gives. */
    readonly plain: () => BoundField,
  ) {
    const { byKey, trusted, trial, groups, coerce, blanks } = mode.options;
    this.key = declared.key;
    this.declared = declared;
    this.type = type;
    this.jsonNames = jsonNames;
    this.mapped = !!declared.mapped;
    this.optional = !!declared.optional;
    this.isArgument = isArgument(plan, declared);
    this.isSettable = !isComputed(declared.backing);
    this.computed = !this.isSettable && !this.isArgument;
    this.builds = !!declared.builder;
    this.secret = isSecret(declared);
    this.isInput = declared.input !== false && !this.computed;
    this.isReadonly = !!declared.readonly;
    const coerces = declared.coerce ?? plan.options.coerce ?? coerce;
    this.scope = { mode, field: this, coerce: coerces, own: byKey };
    this.dropsBlanks = !!coerces && (plan.options.blanks ?? blanks) === 'absent';
    this.names = byKey ? [[declared.key]] : jsonNames;
    const isOpen = isOpened(declared, this.computed, mode.options);
    const mayBeSet = isOpen || (trusted && isInGroups(declared, groups));
    this.reads = mayBeSet ? !this.computed : this.isInput && isInGroups(declared, groups);
    this.isOnlyStored = isOpen && !isInGroups(declared, groups);
    this.mustBeSent = !!declared.required && this.reads && !trusted;
    // Where a union tries its members, a literal is what tells them apart.
    const fillsItself = trusted && !trial && declared.default === undefined;
    const fallback = fillsItself ? literalOf(this) : declared.default;
    this.defaultFor = defaultOf(fallback);
    this.defaultReadsSelf = typeof fallback === 'function' && !isThunk(fallback);
    this.writes = isOpen
      ? !declared.backing || !!declared.backing.get
      : isWritten(declared, groups);
    this.access = new PlainAccess(declared.key, !!declared.backing);
  }

  /** The JSON key, or the keys of a nested name. */
  get name(): FieldInfo['name'] {
    const keys = this.jsonNames[0]!;
    return (keys.length === 1 ? keys[0] : [...keys]) as FieldInfo['name'];
  }

  /** No input may change it on an instance that exists. */
  get isProtected(): boolean {
    return this.mapped && !this.computed && (!this.reads || this.isReadonly);
  }

  get mayLack(): boolean {
    if (this.isExcused) return true;
    if (this.mustBeSent) return false;
    return !this.reads || this.optional || !this.isInput || this.isOnlyStored;
  }

  get required(): boolean {
    if (this.mustBeSent) return true;
    if (this.builds || this.defaultFor || !this.isInput || this.isOnlyStored) return false;
    if (this.optional && !this.refusesAbsent?.()) return false;
    return !this.hasInitializer();
  }

  /** The field as `describe` and coercions see it. */
  get info(): FieldInfo {
    return (this.described ??= describeField(this));
  }

  /** Under `args` there is no sample to ask, so any field that is no argument may have one. */
  hasInitializer(): boolean {
    if (this.isArgument) return false;
    if (this.plan.options.args) return !classRecord(this.plan.target).isFromTable;
    return this.access.given(sampleOf(this.plan)) !== undefined;
  }

  /** The raw value that an absent key leaves the field with, builders aside. */
  initialValue(self: Dict): unknown {
    if (this.defaultFor) return this.defaultFor(self);
    const isKnown = !this.plan.options.args && this.hasInitializer();
    return isKnown ? this.access.given(construct(this.plan)) : undefined;
  }

  /** The same, or what its builder makes. */
  fallbackValue(self: Dict): unknown {
    const { builder } = this.declared;
    if (typeof builder === 'string') return (self[builder] as () => unknown)();
    return builder ? builder(self) : this.initialValue(self);
  }

  step(direction: Direction): Step {
    return (this.steps[direction] ??= this.makeStep(direction));
  }

  /** The inflater for values that come from there. */
  inflaterFor(origin: ValueOrigin): Step {
    if (origin === 'input') return this.step('inflater');
    return (this.ownInflaters[origin] ??= this.makeStep('inflater', origin));
  }

  intake(origin: ValueOrigin): Step {
    const source = origin === 'input' ? this : this.plain();
    return (this.steps[origin] ??= this.defer?.(source, origin) ?? source.inflaterFor(origin));
  }

  isBare(direction: Direction): boolean {
    if (direction === 'inflater' && this.dropsBlanks) return false;
    return !this.type.mayDrop && this.layers[direction].every((layer) => layer.isIdleOnInput);
  }

  reportMissing(input: Dict, run: Run, depth: number): void {
    reportMissing(this, input, run, depth);
  }

  private makeStep(direction: Direction, origin: ValueOrigin = 'input'): Step {
    const scope = origin === 'input' ? this.scope : { ...this.scope, own: true };
    const convert = this.type[direction](scope);
    const inner = direction === 'inflater' ? withBlanks(this, scope, convert, origin) : convert;
    const step = this.layers[direction].reduce((next, layer) => layer(next), inner);
    return this.secret ? secretly(step) : step;
  }
}

/** The one value that a field can have, which the program need not give. */
function literalOf({ type: { values }, reads, optional, builds }: BoundField): unknown {
  return reads && !optional && !builds && values?.length === 1 ? values[0] : undefined;
}

function defaultOf(fallback: unknown): BoundField['defaultFor'] {
  if (fallback === undefined) return undefined;
  if (typeof fallback === 'function') return (self) => (fallback as Callback<[Dict]>)(self);
  if (isArray(fallback) && fallback.length === 0) return () => [];
  return isObject(fallback) ? () => deepCopy(fallback) : () => fallback;
}

/** The value that `onChange` is told of. Nothing is built for it, and a bad one is none. */
export function settledValue({ access, key }: BoundField, self: Dict): unknown {
  try {
    return access.given(self) === undefined ? undefined : self[key];
  } catch {
    return undefined;
  }
}

export const declaredType = ({ target }: Plan, field: Field): unknown =>
  'type' in field ? field.type : designType(target, field.key);

const DESCRIBED = /* @__PURE__ */ optionsWhere('field', ({ undescribed }) => !undescribed);

/** What has been worked out about a field, and then its other options as they were given. */
function describeField(field: BoundField): FieldInfo {
  const { declared, type } = field;
  const info = {
    key: field.key,
    name: field.name,
    aliases: field.jsonNames.slice(1).flat() as string[],
    type: (declaredType(field.plan, declared) ?? unknownType) as TypeLike,
    expected: type.expected,
    optional: field.optional,
    nullable: !!declared.nullable || !!type.nonNull,
    // A getter, because the answer may take a call of the constructor.
    get required() {
      return field.required;
    },
    lazy: !!declared.lazy,
    readonly: field.isReadonly,
    input: field.isInput,
    output: declared.output !== false,
    groups: declared.groups ?? [],
    meta: declared.meta,
  };
  for (const name of DESCRIBED) if (!(name in info)) put(info, name, declared[name as keyof Field]);
  return Object.freeze(info);
}
