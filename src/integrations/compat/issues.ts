import type { ValidationError, ValidatorOptions } from 'class-validator';
import { defaults } from '../../calls/settings.js';
import { findField } from '../../metadata/find-field.js';
import type { Issue, Path } from '../../support/errors.js';
import { type Class, define, get, isObject } from '../../support/objects.js';
import { validatorBuild } from './live-builds.js';

/** The same issue under `prefix`. A spread would lose what is not enumerable. */
export function movedTo(prefix: Path, issue: Issue): Issue {
  const copy = Object.defineProperties({}, Object.getOwnPropertyDescriptors(issue));
  define(copy, 'path', [...prefix, ...issue.path], true);
  return copy as Issue;
}

/** A rule that throws has not judged the value: the fault is the program's, or its database's. */
export const isBrokenRule = (issue: Issue) => issue.rule !== undefined && 'cause' in issue;

/** As class-validator would name the constraint and word its message, where it has the like. */
function constraintOf({ rule, code, message }: Issue, property: string | undefined) {
  if (rule !== undefined) return { name: rule, message };
  if (code === 'unknown_key') {
    return { name: 'whitelistValidation', message: `property ${property} should not exist` };
  }
  return {
    name: code === 'missing' ? 'isDefined' : code,
    message: property === undefined ? message : `${property}: ${message}`,
  };
}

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

/** Issues as a tree of errors, to be tidied by `stripEmptyErrors` as class-validator's own are. */
export function errorsOf(
  issues: readonly Issue[],
  subject: Subject,
  options: ValidatorOptions | undefined,
): ValidationError[] {
  const executor = new validatorBuild.Executor(undefined, mayHoldSecret(subject) ? BARE : options);
  const roots: ValidationError[] = [];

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
      const value = isObject(owner) ? get(owner, key) : undefined;
      error = errorIn(error?.children ?? roots, owner, value, key);
      owner = value;
    }
    return error ?? errorIn(roots, owner, undefined, subject.name);
  }

  for (const issue of issues) {
    const { constraints, property } = errorAt(issue.path);
    if (options?.stopAtFirstError && Object.keys(constraints!).length > 0) continue;
    const { name, message } = constraintOf(issue, property);
    constraints![name] = message;
  }
  return roots;
}

/** Issues as class-validator's `validate` would give them. */
export const validationErrorsOf: typeof errorsOf = (issues, subject, options) =>
  new validatorBuild.Executor(undefined, options).stripEmptyErrors(
    errorsOf(issues, subject, options),
  );
