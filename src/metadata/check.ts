import type { Converter, Mode } from '../engine/converter.js';
import type { ModeOptions } from '../engine/mode-options.js';
import { cached } from '../support/cache.js';
import { refuse } from '../support/errors.js';
import { quote } from '../support/excerpt.js';
import { type KeyPath, overlap } from '../support/key-paths.js';
import { namingOf } from '../support/naming.js';
import { type Class, type Dict, isArray } from '../support/objects.js';
import { classType } from '../types/classes.js';
import { orNull } from '../types/nullable.js';
import { isVague, problemsOf, resolve } from '../types/resolve.js';
import { invalid, opaque } from '../types/stand-ins.js';
import { isComputed } from './backing.js';
import { declaredType, type TypedField } from './bound-field.js';
import { features, missingFeatures, wrapByFeatures } from './feature.js';
import type { Field, Plan } from './plan.js';
import { isOpened } from './visibility.js';

/** Resolves a plan's types and keys, or throws one error with all that is wrong. */
export function checkPlan(plan: Plan, mode: Mode): TypedField[] {
  const naming = namingOf(plan.options.naming) ?? mode.options.naming;
  const fields = plan.fields.map((declared) => ({
    declared,
    type: typeOfDeclared(plan, declared),
    jsonNames: namesOf(declared, naming),
  }));
  const ownType = wrapByFeatures(classType(plan.target), (f, type) => f.classType?.(type, plan));
  const problems = [
    ...plan.problems,
    ...missingFeatures('model', plan.options),
    ...problemsOf(ownType),
  ];
  const byFirstKey = new Map<unknown, TypedField[]>();
  for (const field of fields) {
    const found = fieldProblems(field, rivalOf(field, byFirstKey), plan);
    const { declared, type } = field;
    if (type === opaque && isOpened(declared, isComputed(declared.backing), mode.options))
      found.push(UNTYPED_IN_STORAGE);
    for (const problem of found) problems.push(`${declared.key}: ${problem}`);
  }
  refuse(plan.name, problems);
  return fields;
}

const UNTYPED_IN_STORAGE =
  'storage needs its type. Write it out, as in @Attr(String, { … }), or write @Transient';

function namesOf({ key, name, aliases }: Field, naming: ModeOptions['naming']): KeyPath[] {
  // A naming that is no function is among the plan's problems.
  const given = name ?? (typeof naming === 'function' ? naming(key) : key);
  const names = [isArray(given) ? [...given] : [given]] as KeyPath[];
  return aliases ? names.concat([aliases].flat().map((alias) => [alias])) : names;
}

/** A field's type, with what its options and its coercions add. */
export function typeOfDeclared(plan: Plan, field: Field): Converter {
  const type = baseType(plan, field);
  const whole = field.nullable ? orNull(type) : type;
  return wrapByFeatures(whole, (feature, inner) => feature.fieldType?.(inner, field));
}

const EXAMPLES: Dict = { Array: '[String]', Map: 't.map(String)', Set: 't.set(String)' };

function baseType(plan: Plan, field: Field): Converter {
  const spec = declaredType(plan, field);
  if ('type' in field || (spec && !isVague(spec) && field.mapped)) return resolve(spec);
  if ((field.input === false || isComputed(field.backing)) && field.output === false) return opaque;
  const name = (spec as Class | undefined)?.name ?? '';
  const reason = spec ? `says only ${name}` : 'gave none';
  const example = String(EXAMPLES[name] ?? 'String');
  return invalid(
    `it needs a type, and the compiler ${reason}. Write it out, as in @Attr(${example}) ${field.key}`,
  );
}

/** An earlier field that has one of this field's keys. Adds the field to those in `byFirstKey`. */
function rivalOf(field: TypedField, byFirstKey: Map<unknown, TypedField[]>) {
  let rival: TypedField | undefined;
  for (const keys of field.jsonNames) {
    const earlier = cached(byFirstKey, keys[0], () => []);
    rival ??= earlier.find((other) => other !== field && clash(field, other));
    earlier.push(field);
  }
  return rival;
}

function fieldProblems(field: TypedField, rival: TypedField | undefined, plan: Plan): string[] {
  const { declared, type, jsonNames } = field;
  const problems = declared.problems.concat(missingFeatures('field', declared), problemsOf(type));
  if (rival) {
    problems.push(
      `it shares a JSON key with ${quote(rival.declared.key)}. Give one of them another name`,
    );
  }
  if (declared.required && declared.optional)
    problems.push('it is both required and optional. Keep one');
  const name = jsonNames[0]!;
  if (typeof name[0] !== 'string' || !name.every(isKeyOrIndex)) {
    problems.push('its name must be a string or an array of strings');
  }
  features.forEach((feature) => feature.checkField?.(declared, plan, problems));
  return problems;
}

const isKeyOrIndex = (key: unknown) => typeof key === 'string' || key === (key as number) >>> 0;

/** Two fields may have one name if they are never mapped together, or if only one is written. */
function clash(a: TypedField, b: TypedField): boolean {
  const [ours, theirs] = [a.declared.groups, b.declared.groups];
  if (ours && theirs && !ours.some((group) => theirs.includes(group))) return false;
  const bothWritten = a.declared.output !== false && b.declared.output !== false;
  return a.jsonNames.some((keys, i) =>
    b.jsonNames.some((other, j) => (bothWritten || i > 0 || j > 0) && overlap(keys, other)),
  );
}
