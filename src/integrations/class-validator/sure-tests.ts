import type { ValidationArguments } from 'class-validator';
import type { Constants } from '../../engine/fast/generate.js';
import { cached } from '../../support/cache.js';
import { type Dict, isArray, isPlain, isPromise, tagOf } from '../../support/objects.js';
import type { RuleTest } from './rule-plan.js';

// Quick tests for those of class-validator's rules that are slow to call. Each is JavaScript over `x`
// that is true only if the rule would pass it. For any other value the rule itself is asked.

type SureTest = (constraints: unknown[], code: Constants) => string | false;

/** class-validator does not count the second half of an emoji, nor a variation selector. */
function hasCharacters(text: string, count: number): boolean {
  let found = 0;
  for (let index = 0; found < count && index < text.length; index++) {
    if (text.charCodeAt(index) < 0xdc00) found++;
  }
  return found >= count;
}

const isLimit = (value: unknown): value is number => Number.isFinite(value);

function lengthWithin(min: unknown, max: unknown, code: Constants): string | false {
  if (!isLimit(min) || !(isLimit(max) || max === undefined)) return false;
  const longEnough = min > 0 ? `${code.use(hasCharacters)}(x, ${min})` : true;
  return `typeof x === "string" && x.length <= ${max ?? Infinity} && ${longEnough}`;
}

/** A copy with no `g`, so that it has no state. A sticky pattern's verdict depends on its state. */
function patternTestCode([pattern, modifiers]: unknown[], code: Constants): string | false {
  const isRegExp = tagOf(pattern) === 'RegExp' && (pattern as RegExp).constructor.name === 'RegExp';
  if (!isRegExp && typeof pattern !== 'string') return false;
  const { source, flags } = isRegExp
    ? (pattern as RegExp)
    : new RegExp(pattern as string, modifiers as string);
  if (flags.includes('y')) return false;
  return `typeof x === "string" && ${code.use(new RegExp(source, flags.replace('g', '')))}.test(x)`;
}

/** The object is asked too, in case a member has been removed since. */
function enumTestCode([members]: unknown[], code: Constants): string | false {
  if (!isPlain(members) && !isArray(members)) return false;
  const keys = new Map(Object.entries(members as Dict).map(([key, value]) => [value, key]));
  return `${code.use(keys)}.has(x) && ${code.use(members)}[${code.use(keys)}.get(x)] === x`;
}

const SURE_TESTS: Record<string, SureTest> = {
  minLength: ([min], code) => lengthWithin(min, undefined, code),
  maxLength: ([max], code) => lengthWithin(0, max, code),
  isLength: ([min, max], code) => lengthWithin(min, max, code),
  matches: patternTestCode,
  min: ([min]) => isLimit(min) && `typeof x === "number" && x >= ${min}`,
  max: ([max]) => isLimit(max) && `typeof x === "number" && x <= ${max}`,
  isIn: ([values], code) => isArray(values) && `${code.use(values)}.indexOf(x) >= 0`,
  isEnum: enumTestCode,
  arrayMinSize: ([min]) => isLimit(min) && `Array.isArray(x) && x.length >= ${min}`,
  arrayMaxSize: ([max]) => isLimit(max) && `Array.isArray(x) && x.length <= ${max}`,
};

const OWN_FILE = /[\\/]class-validator[\\/]\w+[\\/]decorator[\\/]/;

const origins = new WeakMap<object, boolean>();

/**
 * A rule of the user's may have the name of one of class-validator's, and nothing in the metadata tells
 * them apart. So the validator is stopped as it reads its constraints, and the stack shows whose file it
 * is in. In a bundle it shows no such file, and the rule is simply called.
 */
function isBuiltIn({ rule, constraint }: RuleTest): boolean {
  const stopping = {
    get constraints(): never {
      throw new Error('stopped');
    },
  };
  return cached(origins, rule.constraintCls, () => {
    try {
      const answer = constraint.instance.validate('', stopping as unknown as ValidationArguments);
      if (isPromise(answer)) answer.catch(() => {});
      return false;
    } catch (error) {
      const [, , caller = ''] = String((error as Error | undefined)?.stack).split('\n');
      return OWN_FILE.test(caller);
    }
  });
}

/** The quick test for a rule, if it has one. */
export function sureTestOf(test: RuleTest, code: Constants): string | undefined {
  const { name = '', constraints, each } = test.rule;
  if (!test.isWrapped || !Object.hasOwn(SURE_TESTS, name) || !isBuiltIn(test)) return undefined;
  try {
    const passes = SURE_TESTS[name]!(constraints as unknown[], code);
    if (!passes) return undefined;
    return each ? `Array.isArray(x) && x.every((x) => ${passes})` : passes;
  } catch {
    // The pattern is not valid, which the rule itself will report.
    return undefined;
  }
}
