import type { Converter } from '../../engine/converter.js';
import { Form } from '../../engine/form.js';
import { withSchema } from '../../features/json-schema/scope.js';
import { planOf } from '../../metadata/make-plan.js';
import { get } from '../../support/objects.js';
import { isClass, isVague, resolve } from '../../types/resolve.js';
import { unknown } from '../../types/unknown.js';
import type { Rule } from '../class-validator/validator-metadata.js';
import { anyDepth, type DtoType, leftoverCheck, lenient } from './lenient.js';
import { describedAsOneOrMany } from './one-or-many.js';

const SCALARS_BY_RULE: Record<string, unknown> = {
  isInt: Number,
  isNumber: Number,
  isBoolean: Boolean,
  isDate: Date,
};

const isMappedClass = (spec: unknown) => isClass(spec) && !isVague(spec) && planOf(spec).mapped;

/** With no `@Type`: the type that standard coercions should aim at, if they are on. */
function impliedType(designType: unknown, rules: Rule[]): Converter | undefined {
  const names = rules.map((rule) => rule.name ?? '');
  const byRule = names.map((name) => get(SCALARS_BY_RULE, name)).find(Boolean);
  if (byRule) return resolve(byRule);
  const wantsText = names.some((name) => /String$|^is(Port|Iso8601|RFC3339)$/.test(name));
  if (wantsText && designType !== String) return undefined;
  const isScalar = [Number, Boolean, Date, String].some((type) => type === designType);
  return isScalar || isMappedClass(designType) ? resolve(designType) : undefined;
}

const NUMBER_RULES = [
  'isInt',
  'isNumber',
  'min',
  'max',
  'isPositive',
  'isNegative',
  'isDivisibleBy',
];

export const wantsNumber = (design: unknown, rules: Rule[]): boolean =>
  design === Number || rules.some((rule) => NUMBER_RULES.includes(rule.name ?? ''));

export function impliedDtoType(design: unknown, rules: Rule[], isList: boolean): DtoType {
  if (design === Map || design === Set) return { converter: anyDepth(unknown, design, true) };
  const type = impliedType(design, rules);
  const element = type ? lenient(type) : unknown;
  const converter =
    type || isList ? whenCoercing(anyDepth(element, undefined, isList), isList) : unknown;
  return {
    converter: isList ? describedAsOneOrMany(converter, unknown, design, rules) : converter,
    // Anything may be said to be a string, so that says too little to refuse a value by.
    checkAfterRules: type && design !== String ? leftoverCheck(type, design, isList) : undefined,
    isImplied: true,
  };
}

/** Converts only under standard coercions, as Nest's pipes do for a query. */
const whenCoercing = (type: Converter, isList: boolean): Converter => ({
  ...withSchema(unknown, () => (isList ? { type: 'array' } : {})),
  inline: type.inline,
  coercesTo: isList ? undefined : type,
  // A blank is a value only for a string.
  forms: (mode) => (Form.any & ~Form.empty) | (isList ? 0 : type.forms(mode)),
  inflater: (scope) => (scope.coerce ? type : unknown).inflater(scope),
});
