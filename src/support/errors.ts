import { quote } from './excerpt.js';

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
  /** What a coercion, builder or hook threw. */
  readonly cause?: unknown;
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
  readonly issues: Issue[];

  constructor(issues: Issue[]) {
    super(issues.map(formatIssue).join('\n'));
    this.issues = issues;
  }
}

/** The program is wrong: a class, a type or an option cannot work as written. */
export class DefinitionError extends Error {}

// Spelled out, because minifiers rename classes.
MappingError.prototype.name = 'MappingError';
DefinitionError.prototype.name = 'DefinitionError';

export const mappingError = (code: IssueCode, message: string, path: Path = []) =>
  new MappingError([{ path, code, message }]);

/** Throws one error that lists every problem, if there is any. */
export function refuse(subject: string, problems: string[], verb = 'mapped'): void {
  if (problems.length > 0) {
    throw new DefinitionError([`${subject} cannot be ${verb}:`, ...problems].join('\n  - '));
  }
}
