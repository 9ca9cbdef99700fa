import type { Ajv, FuncKeywordDefinition } from 'ajv';
import { type Dict, isArray, isObject } from '../../support/objects.js';
import { isLong } from './long-integers.js';

// Keywords in place of Ajv's own, whose comparison calls a `valueOf` or `toString` in the data, is
// quadratic for `uniqueItems`, knows no long integers, and finds that 19.99 is no multiple of 0.01.

type Numeric = number | bigint;

/** Gives the value that Ajv's copy of it stands for. */
type Original = <T>(value: T) => T | Numeric;

/** In Ajv's copy of a schema: the keywords whose numbers were rounded, as they were written. */
export const UNROUNDED = 'embody:unrounded';

/** Equal for equal JSON values, whatever the order of their keys. */
export function fingerprint(given: unknown, original?: Original): string {
  const value = original ? original(given) : given;
  if (!isObject(value)) return isLong(value) ? String(BigInt(value)) : JSON.stringify(value);
  if (isArray(value)) return `[${value.map((item) => fingerprint(item, original)).join()}]`;
  const members = Object.entries(value).map(
    ([key, item]) => JSON.stringify(key) + fingerprint(item, original),
  );
  return `{${members.sort().join()}}`;
}

const needsFingerprint = (value: unknown) => isObject(value) || isLong(value);

function among(values: unknown[], original: Original) {
  const simple = new Set(values);
  const others = new Set(values.filter(needsFingerprint).map((value) => fingerprint(value)));
  return (value: unknown) =>
    needsFingerprint(value)
      ? others.size > 0 && others.has(fingerprint(value, original))
      : simple.has(value);
}

/** A number as its shortest decimal spelling has it: digits, times a power of ten. */
function splitDecimal(value: Numeric): [digits: bigint, exponent: number] {
  const [mantissa = '', exponent = 0] = String(value).split('e');
  const [whole = '', fraction = ''] = mantissa.split('.');
  return [BigInt(whole + fraction), Number(exponent) - fraction.length];
}

function isMultiple(value: Numeric, step: Numeric): boolean {
  if (typeof value === 'number' && !Number.isFinite(value)) return false;
  const [[a, aExponent], [b, bExponent]] = [splitDecimal(value), splitDecimal(step)];
  const least = Math.min(aExponent, bExponent);
  const scaled = (digits: bigint, exponent: number) => digits * 10n ** BigInt(exponent - least);
  return b !== 0n && scaled(a, aExponent) % scaled(b, bExponent) === 0n;
}

const LIMITS: Record<string, [words: string, test: (value: Numeric, limit: Numeric) => boolean]> = {
  maximum: ['<=', (value, limit) => value <= limit],
  minimum: ['>=', (value, limit) => value >= limit],
  exclusiveMaximum: ['<', (value, limit) => value < limit],
  exclusiveMinimum: ['>', (value, limit) => value > limit],
  multipleOf: ['multiple of', isMultiple],
};

function limitKeywords(original: Original): FuncKeywordDefinition[] {
  return Object.entries(LIMITS).map(([keyword, [words, test]]) => {
    const limitIn = (schema: Dict) =>
      ((schema[UNROUNDED] as Dict | undefined)?.[keyword] ?? schema[keyword]) as Numeric;
    return {
      keyword,
      type: 'number',
      schemaType: 'number',
      error: { message: ({ parentSchema }) => `must be ${words} ${limitIn(parentSchema!)}` },
      compile(_, schema) {
        const limit = limitIn(schema);
        return (value: number) => test(original(value), limit);
      },
    };
  });
}

function equalityKeywords(original: Original): FuncKeywordDefinition[] {
  const error = { message: 'must be equal to one of the allowed values' };
  return [
    { keyword: 'const', error, compile: (value: unknown) => among([value], original) },
    {
      keyword: 'enum',
      schemaType: 'array',
      error,
      compile: (values: unknown[]) => among(values, original),
    },
    {
      keyword: 'uniqueItems',
      type: 'array',
      error: { message: 'must not have duplicate items' },
      validate: (wanted: boolean, items: unknown[]) =>
        !wanted || new Set(items.map((item) => fingerprint(item, original))).size === items.length,
    },
  ];
}

export function compareExactly(ajv: Ajv, original: Original): Ajv {
  for (const definition of [...equalityKeywords(original), ...limitKeywords(original)]) {
    ajv.removeKeyword(definition.keyword as string).addKeyword({ ...definition, errors: false });
  }
  return ajv;
}
