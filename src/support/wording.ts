import {
  type DetailedIssue,
  type Issue,
  issueWith,
  MappingError,
  type MessageFunction,
} from './errors.js';
import { define } from './objects.js';

/** A text of the program's own for an issue, or a function that gives one. */
export type Message = string | MessageFunction;

const OWN = Symbol('embody');
const USUAL = Symbol('embody');

type Worded = Issue & {
  /** From the rule or the test that made the issue. */
  [OWN]?: Message;
  /** The message that another has taken the place of. */
  [USUAL]?: string;
};

export function withOwnMessage(issue: Issue, message: Message | undefined): Issue {
  if (message !== undefined) define(issue, OWN, message);
  return issue;
}

/** Has the program chosen this issue's text? */
export const isWorded = (issue: Worded): boolean => USUAL in issue;

export const usualMessageOf = (issue: Worded): string => issue[USUAL] ?? issue.message;

function textFrom(message: Message | undefined, issue: Issue): string | undefined {
  try {
    const text = typeof message === 'function' ? message(issue as DetailedIssue) : message;
    return typeof text === 'string' ? text : undefined;
  } catch {
    // A fault in a translation must not hide the issue.
    return undefined;
  }
}

/** The issue with the text from its own rule, else from its field, else from `messages`. */
export function worded(given: Worded, messages: MessageFunction | undefined): Issue {
  const { field, reason } = given.details ?? {};
  // What `fail` was given says more than a text for the whole field.
  const ofField = reason === 'fail' ? undefined : field?.message;
  if (!messages && (isWorded(given) || (given[OWN] ?? ofField) === undefined)) return given;
  const usual = usualMessageOf(given);
  const issue = issueWith(given, { message: usual });
  const text = textFrom(given[OWN], issue) ?? textFrom(ofField, issue) ?? textFrom(messages, issue);
  if (text === undefined) return given;
  define(issue, USUAL, usual);
  return Object.assign(issue, { message: text });
}

/** The same for what was thrown, if that is a `MappingError`. */
export function wordedError(error: unknown, messages: MessageFunction | undefined): unknown {
  if (!(error instanceof MappingError)) return error;
  const issues = error.issues.map((issue) => worded(issue, messages));
  return issues.some((issue, index) => issue !== error.issues[index])
    ? new MappingError(issues)
    : error;
}
