import { cached } from './cache.js';
import {
  type CommonDetails,
  type ConstraintDetails,
  type DetailsByCode,
  type Expectation,
  type Expected,
  receptionOf,
} from './details.js';
import { quote } from './excerpt.js';
import { define } from './objects.js';

export type Path = (string | number)[];

/** The kinds of issue. */
export type IssueCode =
  | 'type'
  | 'missing'
  | 'unknown_key'
  | 'unknown_tag'
  | 'constraint'
  | 'coercion'
  | 'readonly'
  | 'cycle'
  | 'syntax'
  | 'limit';

/** One thing that is wrong with the data. */
export interface Issue {
  /** JSON keys and array indexes, from the root. */
  readonly path: Path;
  /** Its kind, for a program to test. */
  readonly code: IssueCode;
  /** What is wrong, without the path. */
  readonly message: string;
  /** The name of the class-validator rule that failed: `'isEmail'`. It is not enumerable. */
  readonly rule?: string;
  /** The part of the message that advises the programmer: "add @Coerce…". It is not enumerable. */
  readonly hint?: string;
  /** What a translator needs. It is not enumerable. `DetailedIssue` has its type for each code. */
  readonly details?: AnyDetails;
  /** What a coercion, builder or hook threw. */
  readonly cause?: unknown;
}

/** The details of an issue whose code is not known. */
export interface AnyDetails
  extends CommonDetails, Partial<Expectation>, Omit<ConstraintDetails, 'reason'> {
  /** The cause, among those of the issue's code. */
  readonly reason?: string;
  /** For a syntax error: where it is in its line. */
  readonly column?: number;
  /** For a limit: the most that is allowed. */
  readonly max?: number;
}

/** An issue as embody makes it. Its `details` narrow by its `code`. */
export type DetailedIssue = {
  [Code in IssueCode]: Omit<Issue, 'code' | 'details'> & {
    /** Its kind, for a program to test. */
    readonly code: Code;
    /** What a translator needs. It is not enumerable. */
    readonly details: DetailsByCode[Code] & CommonDetails;
  };
}[IssueCode];

/** Gives an issue's text. Undefined keeps the usual one. */
export type MessageFunction = (issue: DetailedIssue) => string | undefined;

export function makeIssue<Code extends IssueCode>(
  path: Path,
  code: Code,
  message: string,
  details: DetailsByCode[Code] & CommonDetails,
): Issue {
  const issue = { path, code, message };
  define(issue, 'details', details);
  return issue;
}

/** Gives an issue its field, unless it has one. No field takes an unknown key, not even its object's. */
export function blameIfNone(issue: Issue, field: AnyDetails['field']): void {
  if (!issue.details?.field && issue.code !== 'unknown_key') addDetails(issue, { field });
}

/** Adds to an issue's details. The object is replaced, since several issues may share one. */
export function addDetails(issue: { details?: AnyDetails }, more: AnyDetails): void {
  // An issue of embody's has the property, and assigning to it costs far less than defining it.
  if (issue.details) issue.details = Object.assign({}, issue.details, more);
  else define(issue, 'details', more);
}

function formatKey(key: string | number): string {
  if (typeof key === 'number') return `[${key}]`;
  return /^[a-z_$][\w$]{0,79}$/i.test(key) ? `.${key}` : `[${quote(key)}]`;
}

export function formatIssue({ path, message }: Issue): string {
  const keys = path.map(formatKey);
  if (keys.length > 30) keys.splice(15, keys.length - 30, '…');
  return `$${keys.join('')}: ${message}`;
}

function inputNameOf([first = '', ...rest]: Path): string {
  const after = rest.map((key) =>
    typeof key === 'string' && /^[^.[\]]+$/.test(key) ? `.${key}` : `[${key}]`,
  );
  return (typeof first === 'number' ? `[${first}]` : first) + after.join('');
}

/** A copy of an issue with some changes. A spread would lose what is not enumerable. */
export function issueWith(issue: Issue, changes: Partial<Issue>): Issue {
  const copy = Object.defineProperties({}, Object.getOwnPropertyDescriptors(issue));
  return Object.assign(copy, changes) as Issue;
}

/** The same issue under `prefix`. */
export const movedTo = (prefix: Path, issue: Issue): Issue =>
  issueWith(issue, { path: [...prefix, ...issue.path] });

/** Code that reads a bad lazy field reports that field's issue again. This keeps one of each. */
export function dropRepeatedIssues(issues: Issue[], from = 0): void {
  const distinct = new Map(issues.splice(from).map((issue) => [formatIssue(issue), issue]));
  for (const issue of distinct.values()) issues.push(issue);
}

/** The data is wrong. */
export class MappingError extends Error {
  /** All that is wrong, up to `maxIssues`. */
  readonly issues: DetailedIssue[] & Issue[];

  /** `heading` is a first line for the message, which says where the data came from. */
  constructor(issues: Issue[], heading?: string) {
    super((heading ? `${heading}\n` : '') + issues.map(formatIssue).join('\n'));
    for (const issue of issues)
      if (!issue.details)
        Reflect.defineProperty(issue, 'details', { value: {}, configurable: true });
    this.issues = issues as DetailedIssue[];
  }

  /** The distinct messages for each path, which is spelled as a form's input is named: `lines[0].qty`. The root's is `''`. */
  byField(): Record<string, string[]> {
    const groups = new Map<string, string[]>();
    for (const { path, message } of this.issues) {
      const messages = cached(groups, inputNameOf(path), (): string[] => []);
      if (!messages.includes(message)) messages.push(message);
    }
    return Object.fromEntries(groups);
  }
}

/** The program is wrong: a class, a type or an option cannot work as written. */
export class DefinitionError extends Error {}

// Spelled out, because minifiers rename classes.
MappingError.prototype.name = 'MappingError';
DefinitionError.prototype.name = 'DefinitionError';

/** The error for one issue that no run is there to gather. */
export const mappingError = <Code extends IssueCode>(
  code: Code,
  message: string,
  details: DetailsByCode[Code] & CommonDetails,
  path: Path = [],
) => new MappingError([makeIssue(path, code, message, details)]);

/** The same for a value that is not of the kind wanted. */
export const typeError = (message: string, expected: Expected, value: unknown, path?: Path) =>
  mappingError('type', message, { expected, ...receptionOf(value) }, path);

/** Throws one error that lists every problem, if there is any. */
export function refuse(subject: string, problems: string[], verb = 'mapped'): void {
  if (problems.length > 0) {
    throw new DefinitionError([`${subject} cannot be ${verb}:`, ...problems].join('\n  - '));
  }
}
