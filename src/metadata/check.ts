import { refuse } from '../support/errors.js';
import { quote } from '../support/excerpt.js';
import type { KeyPath } from '../support/key-paths.js';
import type { Dict } from '../support/objects.js';
import { classType } from '../types/classes.js';
import { withCoercions } from '../types/coercions.js';
import type { Converter, Mode } from '../types/converter.js';
import { invalid, isVague, problemsOf, resolve, resolveSource } from '../types/resolve.js';
import { nullable } from '../types/unions.js';
import { opaque } from '../types/unknown.js';
import { namingOf } from './naming.js';
import { type Field, isComputed, type Plan } from './plan.js';
import { type Coercible, designType } from './store.js';

/** A field with its type and its keys worked out. */
export interface CheckedField {
  field: Field;
  type: Converter;
  /** Where it may stand in JSON: its name, then its aliases. */
  names: KeyPath[];
}

export const coerced = (type: Converter, { coercions }: Coercible): Converter =>
  withCoercions(
    type,
    coercions.map(([from, via]) => ({ from: resolveSource(from), via })),
  );

export const declaredType = (plan: Plan, field: Field): unknown =>
  'type' in field ? field.type : designType(plan.target, field.key);

function typeOf(plan: Plan, field: Field): Converter {
  const spec = declaredType(plan, field);
  let type: Converter;
  if ('type' in field || (spec && !isVague(spec) && field.mapped)) type = resolve(spec);
  else if (field.input === false && field.output === false) type = opaque;
  else {
    const { name = '' } = (spec ?? {}) as { name?: string };
    const example =
      { Array: '[String]', Map: 't.map(String)', Set: 't.set(String)' }[name] ?? 'String';
    const reason = spec ? `says only ${name}` : 'gave none';
    type = invalid(
      `it needs a type, and the compiler ${reason}. Write it out, as in @Attr(${example}) ${field.key}`,
    );
  }
  type = coerced(field.nullable ? nullable(type) : type, field);
  return field.adapt?.(type) ?? type;
}

const overlap = (a: KeyPath, b: KeyPath) => a.every((key, index) => key === (b[index] ?? key));

function fieldProblems(
  plan: Plan,
  { field, type, names }: CheckedField,
  earlier: CheckedField[],
): string[] {
  const { builder, backing } = field;
  const [name, ...aliases] = names as [KeyPath, ...KeyPath[]];
  const rival = earlier.find(({ field: other, names: [otherName, ...otherAliases] }) => {
    if (field.groups && other.groups && !field.groups.some((g) => other.groups!.includes(g)))
      return false;
    const bothWritten = field.output !== false && other.output !== false;
    return (
      (bothWritten && overlap(name, otherName!)) ||
      otherAliases.some((alias) => names.some((keys) => overlap(keys, alias))) ||
      aliases.some((alias) => overlap(alias, otherName!))
    );
  });
  return [
    ...field.problems,
    ...problemsOf(type),
    rival && `it shares a JSON key with ${quote(rival.field.key)}. Give one of them another name`,
    !(name.length > 0 && name.every((key) => typeof key === 'string')) &&
      'its name must be a string or an array of strings',
    builder && field.default !== undefined && 'it has both a default and a builder. Keep one',
    typeof builder === 'string' &&
      typeof (plan.target.prototype as Dict)[builder] !== 'function' &&
      `its builder ${quote(builder)} is not a method. Add it, or write @Lazy((self) => …)`,
    isComputed(backing) &&
      field.lazy &&
      'a getter cannot be lazy. Write a field with @Lazy((self) => …)',
    ...(field.delegated ?? []).map(
      (member) =>
        plan.byKey.has(member) && `it delegates ${quote(member)}, which is a field. Rename one`,
    ),
  ].filter((problem) => typeof problem === 'string');
}

/** Resolves a plan's types and keys, or throws one error with all that is wrong. */
export function check(plan: Plan, mode: Mode): CheckedField[] {
  const naming = namingOf(plan.options.naming) ?? mode.naming;
  const fields = plan.fields.map((field) => {
    const name = field.name ?? (typeof naming === 'function' ? naming(field.key) : field.key);
    const aliases = [field.aliases ?? []].flat().map((alias) => [alias]);
    return { field, type: typeOf(plan, field), names: [[name].flat(), ...aliases] };
  });
  refuse(plan.name, [
    ...plan.problems,
    ...problemsOf(coerced(classType(plan.target), plan)),
    ...fields.flatMap((checked, index) =>
      fieldProblems(plan, checked, fields.slice(0, index)).map(
        (problem) => `${checked.field.key}: ${problem}`,
      ),
    ),
  ]);
  return fields;
}
