import { type Dict, isBuiltInKey } from '../../support/objects.js';
import type { Converter } from '../converter.js';
import { deflateField, type FieldDeflater } from '../deflate-field.js';
import { FieldInflater } from '../inflate-field.js';
import type { WrittenField } from '../parts.js';
import { type FieldProgram, onlyKeyOf, type Receiver } from '../program.js';
import { FAIL, type Run } from '../run.js';
import type { Direction, Step } from '../step.js';

/** The quick ways for a field's usual values. */
export interface Shortcut {
  /** JavaScript over `x` that passes a value as it is. */
  inline: string | undefined;
  /** For a primitive type: the same as a function. */
  passes: ((value: unknown) => boolean) | undefined;
  /** For any other type: converts a value that is not falsy, and never gives undefined. */
  step: Step | undefined;
}

/** A refined value is written as any other of its type. */
const unrefined = (type: Converter): Converter =>
  type.narrows && type.parts ? unrefined(type.narrows) : type;

function shortcutOf(field: FieldProgram, direction: Direction): Shortcut {
  const isUntested = direction === 'deflater' && !field.scope.mode.options.validates;
  const type = isUntested ? unrefined(field.type) : field.type;
  const { inline } = type;
  if (direction === 'inflater' && field.defer) {
    return { inline: undefined, passes: undefined, step: field.intake('input') };
  }
  // Under standard coercions, other values are as likely as those that pass.
  const coerces = direction === 'inflater' && field.scope.coerce;
  if (type.primitive && !coerces) return { inline, passes: type.is, step: undefined };
  // A value that is not falsy needs no test for null, nor for a blank.
  const bare = () => (type.nonNull ?? type)[direction](field.scope);
  return { inline, passes: undefined, step: field.secret ? field.step(direction) : bare() };
}

/** A field that takes just loads, a conversion and one store. */
export class DirectInflater extends FieldInflater {
  /** Its JSON key, unless it has aliases or a nested name. */
  readonly name: string | undefined;

  readonly shortcut: Shortcut;
  /** An absent key calls for nothing. */
  readonly skipsAbsent: boolean;
  /** Set where storing a value is no more than assigning this data property of the receiver. */
  readonly storesTo: PropertyKey | undefined;
  /** Loads its value from the input, where it has no key of its own. */
  readonly load: ((input: Dict) => unknown) | undefined;

  constructor(field: FieldProgram, receiver: Receiver) {
    super(field, receiver);
    this.name = onlyKeyOf(field);
    this.shortcut = shortcutOf(field, 'inflater');
    this.storesTo = receiver === 'instance' ? field.access.storesTo : field.key;
    this.load = field.names[0]!.spread?.compileGet?.();
    const mayLack = receiver === 'partial' || field.mayLack;
    this.skipsAbsent = mayLack && !this.hasDefault && !field.access.takesOver;
  }

  /** This is what the compiler writes out. */
  override fill(self: Dict, input: Dict, run: Run, depth: number): boolean {
    if (this.name === undefined) return super.fill(self, input, run, depth);
    const { passes, step } = this.shortcut;
    let value = input[this.name];
    if (!passes?.(value)) {
      if (value === undefined && this.skipsAbsent) return true;
      if (!value || !step) return super.fill(self, input, run, depth);
      run.path[depth] = this.name;
      value = step(value, run, depth + 1, self);
      if (value === FAIL) return false;
    }
    if (this.storesTo === undefined) return this.store(self, value, run, depth);
    self[this.storesTo as string] = value;
    return true;
  }
}

const isPlainKey = (key: unknown) => typeof key === 'string' && !isBuiltInKey(key);

/** Can plain loads find it: by one of several keys, or by one nested name? */
const hasPlainNames = ({ key, names }: FieldProgram): boolean =>
  isPlainKey(key) &&
  names.every((keys) => keys.length > 0 && !keys.anyCase && keys.every(isPlainKey)) &&
  (names.length === 1 || names[0]!.length === 1);

export function directInflater(field: FieldProgram, receiver: Receiver) {
  const isFound = hasPlainNames(field) || (isPlainKey(field.key) && field.names[0]!.spread);
  if (!field.reads || !field.isBare('inflater') || !isFound) return undefined;
  // A partial object holds no lazy value.
  if (receiver === 'partial' && field.access.takesOver) return undefined;
  const inflater = new DirectInflater(field, receiver);
  return inflater.load || !field.names[0]!.spread ? inflater : undefined;
}

/** Is it a data property that this call neither reads nor gives a default? */
export const isLeftAlone = ({ field, hasDefault }: FieldInflater): boolean =>
  !field.reads && !hasDefault && !field.access.takesOver && field.access.storesTo === field.key;

/** A field that takes just one load and a conversion. */
export interface DirectDeflater extends WrittenField {
  shortcut?: Shortcut;
}

export function directDeflater(field: FieldProgram): DirectDeflater | undefined {
  const { key, names } = field;
  if (!field.isBare('deflater') || isBuiltInKey(key)) return undefined;
  const shortcut = shortcutOf(field, 'deflater');
  if (field.access.runsCode)
    return {
      field,
      shortcut,
      deflate: (self, run, depth) => deflateField(field, self, run, depth),
    };
  const { passes } = shortcut;
  const deflate: FieldDeflater = (self, run, depth) => {
    const value = self[key];
    if (value === undefined || passes?.(value)) return value;
    return field.step('deflater')(value, run, run.enter(depth, names[0]!), self);
  };
  return { field, deflate, shortcut };
}
