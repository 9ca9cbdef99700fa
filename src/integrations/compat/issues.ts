import type { ValidationError, ValidatorOptions } from 'class-validator';
import { defaults } from '../../calls/settings.js';
import { findField } from '../../metadata/find-field.js';
import { type Issue, type IssueCode, issueWith, type Path } from '../../support/errors.js';
import { withoutHint } from '../../support/hints.js';
import { type Class, get, isObject } from '../../support/objects.js';
import { isWorded, usualMessageOf } from '../../support/wording.js';
import { validatorBuild } from './live-builds.js';

/** Code that trips over a value throws these, and their text tells of the code. */
const isAccident = (cause: unknown) =>
  cause instanceof TypeError || cause instanceof ReferenceError || cause instanceof SyntaxError;

/** An issue as a client may see it. */
export const forClient = (issue: Issue): Issue =>
  isAccident(issue.cause) && issue.code !== 'syntax'
    ? issueWith(issue, {
        message: issue.message.replaceAll(usualMessageOf(issue), 'the value was refused'),
        cause: undefined,
      })
    : withoutHint(issue);

/** A rule that throws has not judged the value: the fault is the program's, or its database's. */
export const isBrokenRule = (issue: Issue) => issue.rule !== undefined && 'cause' in issue;

/** As class-validator would name the constraint and word its message, where it has the like. */
function constraintOf(issue: Issue, property: string | undefined) {
  const { rule, code, message } = issue;
  const name = rule ?? CONSTRAINT_NAMES[code] ?? code;
  if (rule !== undefined || isWorded(issue) || property === undefined) return { name, message };
  return {
    name,
    message:
      code === 'unknown_key' ? `property ${property} should not exist` : `${property}: ${message}`,
  };
}

const CONSTRAINT_NAMES: Partial<Record<IssueCode, string>> = {
  missing: 'isDefined',
  unknown_key: 'whitelistValidation',
};

/** Where issues were found. */
export interface Subject {
  /** The value that their paths start from. */
  value: unknown;
  /** Its class, if that has embody's decorators. */
  model: Class | undefined;
  /** The property for an issue with the value as a whole. */
  name?: string;
}

/** An error holds its value and that value's owner, which must not be sent on if they may be secret. */
function mayHoldSecret({ model }: Subject): boolean {
  const { mode } = defaults;
  // A field in a group is not written here either.
  return (
    !model || !!findField(mode.classType(model), mode, (field) => field.secret || !field.writes)
  );
}

const BARE: ValidatorOptions = { validationError: { target: false, value: false } };

/** Adds issues to a tree of errors, which is to be tidied by `stripEmptyErrors` as class-validator's own are. */
export function errorsOf(
  issues: readonly Issue[],
  subject: Subject,
  options: ValidatorOptions | undefined,
  roots: ValidationError[] = [],
): ValidationError[] {
  const isBare = mayHoldSecret(subject);
  const executor = new validatorBuild.Executor(undefined, isBare ? BARE : options);

  function errorIn(siblings: ValidationError[], owner: unknown, value: unknown, key?: string) {
    const found = siblings.find(({ property }) => property === key);
    if (found) return found;
    const error = executor.generateValidationError(owner, value, key);
    siblings.push(error);
    return error;
  }

  function errorAt(path: Path): ValidationError {
    let error: ValidationError | undefined;
    let owner = subject.value;
    for (const key of path.map(String)) {
      const value = isObject(owner) && !isBare ? get(owner, key) : undefined;
      error = errorIn(error?.children ?? roots, owner, value, key);
      owner = value;
    }
    return error ?? errorIn(roots, owner, undefined, subject.name);
  }

  for (const issue of issues) {
    const { constraints, property } = errorAt(issue.path);
    if (options?.stopAtFirstError && Object.keys(constraints!).length > 0) continue;
    const { name, message } = constraintOf(forClient(issue), property);
    constraints![name] = message;
  }
  return roots;
}

/** Issues as class-validator's `validate` would give them. */
export const validationErrorsOf: typeof errorsOf = (issues, subject, options) =>
  new validatorBuild.Executor(undefined, options).stripEmptyErrors(
    errorsOf(issues, subject, options),
  );
