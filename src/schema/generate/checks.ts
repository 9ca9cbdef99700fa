import { withNumericBounds } from '../json-schema/openapi.js';
import { translatePattern } from '../json-schema/patterns.js';
import type { Schema } from '../json-schema/schema-index.js';
import type { Check } from '../source/nodes.js';
import { regExpSource } from '../source/text.js';

/** Makes a check of a keyword's value, or gives undefined if it cannot. */
type CheckMaker = (value: unknown) => Check | undefined;

export type CheckMakers = Record<string, CheckMaker>;

/** For a limit that is a number. One that is too long for a double is left unchecked. */
const limited =
  (make: (limit: number) => Check | undefined): CheckMaker =>
  (limit) =>
    Number.isFinite(limit) ? make(limit as number) : undefined;

const bound = (subject: string, operator: string, words: string, rule: string) =>
  limited((limit) => ({
    test: `${subject} ${operator} ${limit}`,
    expected: words.replace('#', String(limit)),
    rule: [rule, String(limit)],
  }));

/** class-validator has a rule only for a bound of zero. */
const exclusive = (operator: string, words: string, rule: string) =>
  limited((limit) => ({
    test: `value ${operator} ${limit}`,
    expected: `${words} ${limit}`,
    rule: limit === 0 ? [rule, ''] : undefined,
  }));

function patternCheck(pattern: unknown): Check | undefined {
  const regExp = translatePattern(String(pattern));
  if (!regExp) return undefined;
  const source = regExpSource(regExp);
  const expected = `text that matches ${String(pattern)}`;
  return { test: `${source}.test(value)`, expected, rule: ['Matches', source] };
}

export const STRING_CHECKS: CheckMakers = {
  minLength: bound('[...value].length', '>=', 'a length of at least #', 'MinLength'),
  maxLength: bound('[...value].length', '<=', 'a length of at most #', 'MaxLength'),
  pattern: patternCheck,
};

export const NUMBER_CHECKS: CheckMakers = {
  minimum: bound('value', '>=', 'at least #', 'Min'),
  maximum: bound('value', '<=', 'at most #', 'Max'),
  exclusiveMinimum: exclusive('>', 'more than', 'IsPositive'),
  exclusiveMaximum: exclusive('<', 'less than', 'IsNegative'),
  // A fraction would need decimal arithmetic.
  multipleOf: limited((step) =>
    Number.isSafeInteger(step)
      ? { test: `value % ${step} === 0`, expected: `a multiple of ${step}` }
      : undefined,
  ),
};

/** class-validator's rules take no bigint, and `%` takes no mix of the two. */
export const LONG_CHECKS: CheckMakers = Object.fromEntries(
  Object.entries(NUMBER_CHECKS).map(([keyword, make]) => [
    keyword,
    (limit) => {
      const check = keyword === 'multipleOf' ? undefined : make(limit);
      return check && { ...check, rule: undefined };
    },
  ]),
);

export const LENGTH_CHECKS: CheckMakers = {
  minItems: bound('value.length', '>=', 'a length of at least #', 'ArrayMinSize'),
  maxItems: bound('value.length', '<=', 'a length of at most #', 'ArrayMaxSize'),
};

/** For elements that are equal only if they are the same. */
export const UNIQUE: CheckMaker = () => ({
  test: 'new Set(value).size === value.length',
  expected: 'no element twice',
  rule: ['ArrayUnique', ''],
});

/** Such a keyword refuses nothing. */
const isIdle = (keyword: string, value: unknown) =>
  value === undefined ||
  (keyword === 'uniqueItems' && !value) ||
  (keyword.startsWith('unevaluated') && value === true) ||
  (/^min[A-Z]/.test(keyword) && value === 0);

/** Each value that any of `schemas` gives one of `keywords`, with its keyword. */
export function* keywordsIn(schemas: Schema[], keywords: string[]): Generator<[string, unknown]> {
  for (const schema of schemas) {
    const hasFlags = 'exclusiveMinimum' in schema || 'exclusiveMaximum' in schema;
    const values = hasFlags ? withNumericBounds(schema) : schema;
    for (const keyword of keywords) {
      if (!isIdle(keyword, values[keyword])) yield [keyword, values[keyword]];
    }
  }
}

/** The checks for the keywords of `schemas`. A keyword that gets none is added to `unchecked`. */
export function checksOf(schemas: Schema[], makers: CheckMakers, unchecked: Set<string>): Check[] {
  const checks = new Map<string, Check>();
  for (const [keyword, value] of keywordsIn(schemas, Object.keys(makers))) {
    const check = makers[keyword]!(value);
    if (check) checks.set(check.test, check);
    else unchecked.add(keyword);
  }
  return [...checks.values()];
}
