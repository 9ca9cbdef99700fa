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

/** Returns the number with its noun, as in "1 item" or "2 items". */
const formatCount = (number: unknown, noun: string) =>
  `${String(number)} ${noun}${number === 1 ? '' : 's'}`;

const describeMinLength = ([min]: readonly unknown[]) =>
  `Enter at least ${formatCount(min, 'character')}`;
const describeMaxLength = ([max]: readonly unknown[]) =>
  `Enter at most ${formatCount(max, 'character')}`;
const describeMinimum = ([min]: readonly unknown[]) => `Enter ${String(min)} or more`;
const describeMaximum = ([max]: readonly unknown[]) => `Enter ${String(max)} or less`;
const describeMinItems = ([min]: readonly unknown[]) =>
  `Choose at least ${formatCount(min, 'item')}`;
const describeMaxItems = ([max]: readonly unknown[]) =>
  `Choose at most ${formatCount(max, 'item')}`;

/** The messages for class-validator's rules and JSON Schema's keywords, by name. */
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
    minLength: describeMinLength,
    maxLength: describeMaxLength,
    isLength: ([min, max]: readonly unknown[]) =>
      max === undefined
        ? describeMinLength([min])
        : `Enter ${min === max ? '' : `${String(min)} to `}${formatCount(max, 'character')}`,
    min: describeMinimum,
    minimum: describeMinimum,
    max: describeMaximum,
    maximum: describeMaximum,
    arrayMinSize: describeMinItems,
    minItems: describeMinItems,
    arrayMaxSize: describeMaxItems,
    maxItems: describeMaxItems,
  }),
);

function describeExpectedType({ expected, length, values }: Expectation): string {
  // A box that must be ticked, as for terms, is `t.literal(true)`.
  if (values?.length === 1 && values[0] === true) return REQUIRED;
  return length === undefined ? FOR_TYPE[expected] : `Enter ${formatCount(length, 'value')}`;
}

/** Returns the message for a `constraint` issue, or undefined to keep the issue's own. */
function describeConstraint(
  details: ConstraintDetails,
  rule: string | undefined,
): string | undefined {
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
      return issue.details.isBlank ? REQUIRED : describeExpectedType(issue.details);
    case 'missing':
      return REQUIRED;
    case 'constraint':
      return describeConstraint(issue.details, issue.rule);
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
