import type { Converter, Scope } from '../engine/converter.js';
import type { Wanted } from '../engine/expectation.js';
import { Form } from '../engine/form.js';
import { FAIL, type Run } from '../engine/run.js';
import type { Step } from '../engine/step.js';
import { WRONG_RESULT } from '../support/details.js';
import { hint } from '../support/hints.js';
import { classOf, isObject, isPlain, tagOf } from '../support/objects.js';
import { Spelled } from '../support/spelled.js';
import { bareNumbers } from './bare-numbers.js';
import {
  DECIMAL_TEXT,
  exactNumber,
  fromLooseDecimal,
  isTooLong,
  NO_EXPONENT,
  withoutExponent,
} from './decimal-text.js';
import { DIGITS, holdsExactNumbers, MAX_DIGITS, TOO_LONG, writesText } from './numbers.js';
import { noteRewrite } from './rewrites.js';
import { ROUNDED, scalar } from './scalars.js';

/** A class that is made from decimal text and prints as such, as decimal.js's and big.js's do. */
export type DecimalClass<T = object> = new (text: string) => T;

type Wire = 'string' | 'number';

const isDecimalText = (value: unknown): value is string =>
  typeof value === 'string' && DECIMAL_TEXT.test(value);

const isUsual = (value: unknown) =>
  typeof value === 'string' && value.length <= MAX_DIGITS && NO_EXPONENT.test(value);

const isFinished = (value: unknown) =>
  isUsual(value) || (isDecimalText(value) && !isTooLong(value));

/** JSON text would have given such an integer as a bigint. */
const mayBeRounded = (value: unknown) =>
  Number.isInteger(value) && !Number.isSafeInteger(value) && DIGITS.test(String(value));

function printed(value: unknown): unknown {
  const isExact = typeof value === 'bigint' || (Number.isFinite(value) && !mayBeRounded(value));
  if (!isExact) return value;
  const text = String(value);
  return text.includes('e') ? withoutExponent(text) : text;
}

function read(value: unknown, run: Run, depth: number): unknown {
  const digits = bareNumbers.get(run.settings)?.find(value, run, depth);
  if (isUsual(digits)) return digits;
  // A number that prints as it was written is read as `JSON.parse`'s would be.
  const text = digits !== undefined && digits !== String(value) ? digits : printed(value);
  if (isUsual(text)) return text;
  if (!isDecimalText(text)) return undefined;
  if (!isTooLong(text)) return text;
  return run.fail(depth, 'limit', `a decimal may have at most ${MAX_DIGITS} digits`, TOO_LONG);
}

function asNumber(text: string, run: Run): unknown {
  // Where a number would round, the text is the only plain value that loses nothing.
  const value = exactNumber(text) ?? text;
  if (!writesText.get(run) || JSON.stringify(value) === text) return value;
  holdsExactNumbers.set(run, true);
  return new Spelled(text, value);
}

/** A decimal that stays text. */
export function decimalText(wire: Wire): Converter {
  const type = scalar<string>({
    kind: 'decimal',
    wire,
    needsDigits: true,
    expected: 'a decimal like "12.50"',
    form: Form.number | Form.string,
    is: isFinished,
    read,
    coerce(value) {
      const text = fromLooseDecimal(value);
      return isFinished(text) ? text : undefined;
    },
    remark: (value) => mayBeRounded(value) && ROUNDED,
    write: wire === 'number' ? asNumber : undefined,
  });
  const inflater = (scope: Scope) =>
    scope.mode.options.dryRun ? notingDigits(type.inflater(scope)) : type.inflater(scope);
  return { ...type, inflater };
}

/** A coercion's function is to get the digits, where a double does not have them. */
const notingDigits =
  (inflate: Step): Step =>
  (value, run, depth) => {
    const digits = bareNumbers.get(run.settings)?.find(value, run, depth);
    if (digits !== undefined && digits !== String(value)) noteRewrite(run, depth, value, digits);
    return inflate(value, run, depth);
  };

/** Prisma, for one, has a copy of decimal.js of its own. Such a class is told by its tag or its name. */
function isOfOtherCopy(value: unknown, target: DecimalClass): boolean {
  if (!isObject(value) || isPlain(value)) return false;
  const tag = tagOf(target.prototype);
  return tag === 'Object' ? classOf(value)?.name === target.name : tagOf(value) === tag;
}

/** A decimal that is an instance of `target`. */
export function decimalOf(target: DecimalClass, wire: Wire): Converter {
  const text = decimalText(wire);
  const wanted: Wanted = { kind: 'decimal', expected: `a finite ${target.name}` };
  const isOfClass = (value: unknown) => value instanceof target || isOfOtherCopy(value, target);
  const is = (value: unknown) => isOfClass(value) && isFinished(String(value));

  function inflater(scope: Scope): Step {
    const inflateText = text.inflater(scope);
    return (value, run, depth) => {
      const isMade = isOfClass(value);
      if (isMade && !is(value)) return run.mismatch(depth, wanted, value);
      if (value instanceof target) return value;
      const given = isMade ? String(value) : inflateText(value, run, depth);
      if (given === FAIL) return FAIL;
      const made = run.attempt(depth, 'coercion', () => new target(given as string));
      if (made === FAIL || is(made)) return made;
      return run.unexpected(
        depth,
        'coercion',
        wanted.expected,
        made,
        WRONG_RESULT,
        hint('its toString() gives no decimal'),
      );
    };
  }

  function deflater(scope: Scope): Step {
    const deflateText = text.deflater(scope);
    return (value, run, depth) =>
      is(value)
        ? // These classes print 0.00000001 as "1e-8", which few servers expect.
          deflateText(withoutExponent(String(value)), run, depth)
        : run.mismatch(depth, wanted, value);
  }

  return { ...text, is, inflater, deflater };
}
