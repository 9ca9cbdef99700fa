import { type Converter, holdsCodec, type Member, type Mode } from '../engine/converter.js';
import { Form, formOf } from '../engine/form.js';
import type { KeyTest } from '../engine/parts.js';
import { onlyKeyOf } from '../engine/program.js';
import type { Run } from '../engine/run.js';
import type { Dict } from '../support/objects.js';
import { isTag, mayTakeMoreThan, readsAt } from './shadowing.js';

// A union rules out the classes that an object's keys show it cannot be, and so tries few.

/** The fields that read one key of a class's input as it came, with no function of the user's before them. */
function plainFieldsOf(part: Converter, mode: Mode): Member[] {
  if (part.narrows) return plainFieldsOf(part.narrows, mode);
  const fields = part.target && !part.partial ? mode.classType(part.target).members : undefined;
  const isPlain = (field: Member) =>
    field.reads && !field.type.takesAbsent && onlyKeyOf(field) !== undefined;
  return fields?.filter(isPlain) ?? [];
}

const isNeeded = (field: Member) => !field.mayLack && field.required;

/** Is its value refused at once, unless its type takes the form? */
const isStrict = (field: Member) => field.isBare('inflater') && !field.defer && !field.scope.coerce;

const isLeafType = ({ nonNull, parts, target }: Converter): boolean =>
  nonNull ? isLeafType(nonNull) : !parts && !target;

/** A codec also takes its finished values, whatever their form. */
export const formsTakenBy = (type: Converter, mode: Mode): number =>
  holdsCodec(type) ? Form.any : type.forms(mode);

/** Tests that an object must pass for `part` to take it. */
export function keyTestsOf(part: Converter, others: Converter[], mode: Mode): KeyTest[] {
  // A bad value under a key that only the larger of two classes has is no reason to choose the smaller.
  const smaller = others.filter((other) => mayTakeMoreThan(part, other, mode));
  return plainFieldsOf(part, mode).flatMap((field) => {
    const keys = field.names[0]!;
    const decides = isTag(field.type) || smaller.every((other) => readsAt(other, keys, mode));
    const type = decides && isStrict(field) ? field.type : undefined;
    const mayBeAbsent = !isNeeded(field);
    // Only an enum's values say much of an optional key.
    if (mayBeAbsent && !type?.values) return [];
    const forms = type && isLeafType(type) ? type.forms(mode) : Form.any;
    const takesNull = mayBeAbsent && (mode.options.isReply ?? mode.options.nullIsAbsent);
    const values = takesNull ? [...type!.values!, null] : type?.values;
    return { keys, mayBeAbsent, forms, values };
  });
}

export function passes({ keys, mayBeAbsent, forms, values }: KeyTest, object: Dict): boolean {
  const value = object[keys[0]!];
  if (value === undefined) return mayBeAbsent;
  return values ? values.includes(value) : !!(forms & formOf(value));
}

/** Reports what is wrong with an object that `part` was ruled out for. It calls no function of the user's. */
export function reportRuledOut(part: Converter, object: Dict, mode: Mode, run: Run, depth: number) {
  for (const field of plainFieldsOf(part, mode)) {
    const keys = field.names[0]!;
    const value = object[keys[0]!];
    if (value === undefined) {
      if (isNeeded(field)) field.reportMissing(object, run, depth);
    } else if (isStrict(field) && isLeafType(field.type)) {
      field.step('inflater')(value, run, run.enter(depth, keys));
    }
  }
}
