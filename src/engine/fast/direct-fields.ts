import { type Dict, isBuiltInKey } from '../../support/objects.js';
import type { Converter } from '../converter.js';
import { deflateField, type FieldDeflater } from '../deflate-field.js';
import { FieldInflater } from '../inflate-field.js';
import type { WrittenField } from '../parts.js';
import { type FieldProgram, onlyKeyOf, type Receiver } from '../program.js';
import { FAIL, type Run } from '../run.js';
import type { Direction, Step } from '../step.js';

/** Fast paths for a field's common values, which skip its full step. */
export interface Shortcut {
  /** A JavaScript expression over `x` that is true only if the value needs no conversion. */
  inline: string | undefined;
  /** For a primitive type: true if the value needs no conversion. */
  passes: ((value: unknown) => boolean) | undefined;
  /** For any other type: converts a truthy value, and never returns undefined. */
  step: Step | undefined;
}

/** Returns the type that a refined type narrows, since both deflate a value alike. */
const withoutRefinements = (type: Converter): Converter =>
  type.narrows && type.parts ? withoutRefinements(type.narrows) : type;

/** Returns a field's fast paths in one direction. */
function shortcutOf(field: FieldProgram, direction: Direction): Shortcut {
  const isUntested = direction === 'deflater' && !field.scope.mode.options.validates;
  const type = isUntested ? withoutRefinements(field.type) : field.type;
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

/** A faster `FieldInflater`, for a field that needs only loads, a conversion and one store. */
export class DirectInflater extends FieldInflater {
  /** Its JSON key, unless it has aliases or a nested name. */
  readonly name: string | undefined;

  readonly shortcut: Shortcut;
  /** True if nothing needs to be done when the key is absent. */
  readonly skipsAbsent: boolean;
  /** The receiver's data property to assign, if storing a value needs no more than that. */
  readonly storesTo: PropertyKey | undefined;
  /** For a field with no key of its own, such as a flattened one: gets its value from the input. */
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

  /** Tries the shortcut, and falls back to the general `fill`. Compiled code inlines this logic. */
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

/** True if plain property loads can find the field: by one of several keys, or by one nested name. */
const hasPlainNames = ({ key, names }: FieldProgram): boolean =>
  isPlainKey(key) &&
  names.every((keys) => keys.length > 0 && !keys.anyCase && keys.every(isPlainKey)) &&
  (names.length === 1 || names[0]!.length === 1);

/** Returns a `DirectInflater` for the field, or undefined if it needs the general inflater. */
export function directInflater(field: FieldProgram, receiver: Receiver) {
  const isFound = hasPlainNames(field) || (isPlainKey(field.key) && field.names[0]!.spread);
  if (!field.reads || !field.isBare('inflater') || !isFound) return undefined;
  // A partial object holds no lazy value.
  if (receiver === 'partial' && field.access.takesOver) return undefined;
  const inflater = new DirectInflater(field, receiver);
  return inflater.load || !field.names[0]!.spread ? inflater : undefined;
}

/** True if the field is a data property that this mode neither reads nor gives a default. */
export const needsNoFilling = ({ field, hasDefault }: FieldInflater): boolean =>
  !field.reads && !hasDefault && !field.access.takesOver && field.access.storesTo === field.key;

/** A written field, with the shortcut that it has if it needs only one load and a conversion. */
export interface DirectDeflater extends WrittenField {
  shortcut?: Shortcut;
}

/** Returns a faster deflater for the field, or undefined if it needs the general one. */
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
