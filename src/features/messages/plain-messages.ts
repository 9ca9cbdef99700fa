import type { ConstraintDetails, Expectation, Expected } from '../../support/details.js';
import type { DetailedIssue } from '../../support/errors.js';

const REQUIRED = 'Required';
const NOT_VALID = 'Enter a valid value';

const FOR_TYPE: Record<Expected, string> = {
  string: 'Enter text',
  boolean: 'Choose yes or no',
  number: 'Enter a number',
  integer: 'Enter a whole number',
  decimal: 'Enter a number',
  date: 'Enter a date',
  day: 'Enter a date',
  url: 'Enter a web address',
  file: 'Choose a file',
  enum: 'Choose one of the options',
  array: 'Enter a list',
  bytes: NOT_VALID,
  object: NOT_VALID,
  union: NOT_VALID,
  value: NOT_VALID,
};

const count = (number: unknown, noun: string) =>
  `${String(number)} ${noun}${number === 1 ? '' : 's'}`;

const atLeast = ([min]: readonly unknown[]) => `Enter at least ${count(min, 'character')}`;
const atMost = ([max]: readonly unknown[]) => `Enter at most ${count(max, 'character')}`;
const noLess = ([min]: readonly unknown[]) => `Enter ${String(min)} or more`;
const noMore = ([max]: readonly unknown[]) => `Enter ${String(max)} or less`;
const noFewer = ([min]: readonly unknown[]) => `Choose at least ${count(min, 'item')}`;
const noFurther = ([max]: readonly unknown[]) => `Choose at most ${count(max, 'item')}`;

/** By the names of class-validator's rules, and of JSON Schema's keywords. */
const FOR_RULE = new Map<unknown, string | ((args: readonly unknown[]) => string)>(
  Object.entries({
    isDefined: REQUIRED,
    isNotEmpty: REQUIRED,
    arrayNotEmpty: REQUIRED,
    isString: FOR_TYPE.string,
    isBoolean: FOR_TYPE.boolean,
    isNumber: FOR_TYPE.number,
    isInt: FOR_TYPE.integer,
    isDate: FOR_TYPE.date,
    isDateString: FOR_TYPE.date,
    isUrl: FOR_TYPE.url,
    isIn: FOR_TYPE.enum,
    isEnum: FOR_TYPE.enum,
    isArray: FOR_TYPE.array,
    isEmail: 'Enter an email address',
    isPhoneNumber: 'Enter a phone number',
    isPositive: 'Enter more than 0',
    isNegative: 'Enter less than 0',
    arrayUnique: 'Choose each item only once',
    minLength: atLeast,
    maxLength: atMost,
    isLength: ([min, max]: readonly unknown[]) =>
      max === undefined
        ? atLeast([min])
        : `Enter ${min === max ? '' : `${String(min)} to `}${count(max, 'character')}`,
    min: noLess,
    minimum: noLess,
    max: noMore,
    maximum: noMore,
    arrayMinSize: noFewer,
    minItems: noFewer,
    arrayMaxSize: noFurther,
    maxItems: noFurther,
  }),
);

function forType({ expected, length, values }: Expectation): string {
  // A box that must be ticked, as for terms, is `t.literal(true)`.
  if (values?.length === 1 && values[0] === true) return REQUIRED;
  return length === undefined ? FOR_TYPE[expected] : `Enter ${count(length, 'value')}`;
}

function forConstraint(details: ConstraintDetails, rule: string | undefined): string | undefined {
  const { reason, description, args = [], received, isBlank } = details;
  // The program wrote that text for its user.
  if (reason === 'fail') return undefined;
  if (reason === 'duplicate_key' || reason === 'duplicate_id') return 'This is already in the list';
  if (reason === 'unknown_id') return FOR_TYPE.enum;
  if (received === 'undefined' || isBlank) return REQUIRED;
  const text = reason === 'refine' ? undefined : FOR_RULE.get(rule ?? description);
  return typeof text === 'function' ? text(args) : (text ?? NOT_VALID);
}

/**
 * Short English for end users, such as "Required" and "Enter a whole number", with no hint, class name
 * or value. Pass it as the option `messages`.
 */
export function plainMessages(issue: DetailedIssue): string | undefined {
  switch (issue.code) {
    case 'type':
    case 'unknown_tag':
      return issue.details.isBlank ? REQUIRED : forType(issue.details);
    case 'missing':
      return REQUIRED;
    case 'constraint':
      return forConstraint(issue.details, issue.rule);
    case 'unknown_key':
      return 'This is not expected here';
    case 'readonly':
      return 'This cannot be changed';
    case 'syntax':
      return 'This could not be read';
    case 'limit':
      return issue.details.reason === 'maxIssues' ? 'There are more errors' : 'This is too large';
    case 'coercion':
    case 'cycle':
      return NOT_VALID;
  }
}
