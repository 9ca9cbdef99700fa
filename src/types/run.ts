import {
  DefinitionError,
  type Issue,
  type IssueCode,
  MappingError,
  type Path,
} from '../support/errors.js';
import { excerpt, messageOf } from '../support/excerpt.js';
import { cached, define, type Dict, isPromise } from '../support/objects.js';
import { FAIL, type Mode } from './converter.js';

/** A call's options, resolved. */
export interface Settings {
  mode: Mode;
  context?: unknown;
  onWarning(issue: Issue): void;
  maxDepth: number;
  maxIssues: number;
  maxBytes: number;
  /** A run that ended clean. Making one costs as much as mapping a small object. */
  spare: Run | undefined;
}

/** What some work gave and reported, held back until it is known to count. */
export interface Outcome {
  result: unknown;
  issues: Issue[];
  notes: Run['notes'];
}

type Memo = Map<unknown, unknown>;

/** Errors from reading a lazy field. Their paths start at the root, so they pass through as is. */
export const lazyErrors = new WeakSet<object>();

/** The state of one call: where it is, and what it has found wrong. */
export class Run {
  readonly maxDepth: number;
  readonly issues: Issue[] = [];
  /** Warnings, and the verdicts of asynchronous rules. */
  readonly notes: (Issue | Promise<Issue | undefined>)[] = [];
  /** The caller waits for asynchronous rules. */
  awaits?: boolean;
  /** Inside a field that must not be echoed. */
  secret?: boolean;
  /** Rules wait, because a `@Transform` has yet to see the value. */
  unruled?: boolean;
  /** The JSON object whose field is being inflated. */
  source?: Dict;
  /** The output holds numbers that `JSON.stringify` cannot write. */
  exact?: boolean;
  /** How far a lossless call has got: see `lossless.ts`. */
  stage?: 'text' | 'nested' | 'baseline';
  snapshots?: Map<object, Dict>;
  /** What has been tried inside a union, by path from the outermost one. */
  memo?: { root: Memo; depth: number };
  /** Set once the depth limit is hit: the values on the way back up, to look for a cycle in. */
  trail?: unknown[];

  constructor(
    readonly settings: Settings,
    readonly path: Path = [],
  ) {
    this.maxDepth = settings.maxDepth;
  }

  issue(depth: number, code: IssueCode, message: string): Issue {
    return { path: this.path.slice(0, depth), code, message };
  }

  fail(depth: number, code: IssueCode, message: string): typeof FAIL {
    this.issues.push(this.issue(depth, code, message));
    return FAIL;
  }

  mismatch(
    depth: number,
    expected: string,
    value: unknown,
    hint?: string | false,
    code: IssueCode = 'type',
  ): typeof FAIL {
    const got = excerpt(value, this.secret);
    return this.fail(depth, code, `expected ${expected}, got ${got}${hint ? `; ${hint}` : ''}`);
  }

  /** Puts a field's keys on the path, and gives the depth of its value. */
  enter(depth: number, keys: readonly string[]): number {
    for (let index = 0; index < keys.length; index++) this.path[depth + index] = keys[index]!;
    return depth + keys.length;
  }

  tooDeep(value: unknown, depth: number): typeof FAIL {
    this.trail = [];
    this.trail[depth] = value;
    return this.fail(depth, 'limit', `nested more than ${this.maxDepth} deep (maxDepth)`);
  }

  /** A container asks after each failure within it: should it give up? */
  stops(container: unknown, depth: number): boolean {
    if (this.trail) this.trail[depth] = container;
    return !!this.trail || this.issues.length > this.settings.maxIssues;
  }

  /** Runs the user's code. What it throws becomes an issue. */
  attempt<T>(depth: number, code: IssueCode, work: () => T): T | typeof FAIL {
    try {
      return work();
    } catch (cause) {
      return this.caught(depth, code, cause);
    }
  }

  caught(depth: number, code: IssueCode, cause: unknown): typeof FAIL {
    if (cause instanceof DefinitionError) throw cause;
    if (lazyErrors.has(cause as object)) this.issues.push(...(cause as MappingError).issues);
    else {
      this.fail(depth, code, this.secret ? 'the value was refused' : messageOf(cause));
      define(this.issues.at(-1)!, 'cause', cause, !this.secret);
    }
    return FAIL;
  }

  /** Calls a user's function that must answer at once. */
  call<C extends { field?: unknown }>(
    fn: (value: never, context: C) => unknown,
    value: unknown,
    depth: number,
    code: IssueCode,
    context?: C,
  ): unknown {
    const work = () => {
      const result = this.attempt(depth, code, () => fn(value as never, context!));
      if (result === value || !isPromise(result)) return result;
      result.then(undefined, () => {});
      return this.fail(depth, code, `${fn.name || 'a function'} must not return a promise`);
    };
    // A function that takes the context may answer differently for each field.
    return this.memo
      ? this.once([fn, fn.length > 1 && context?.field, value], depth, work)
      : work();
  }

  /** Does `work` and takes back what it reported. */
  trial(work: () => unknown): Outcome {
    const issues = this.issues.length;
    const notes = this.notes.length;
    return { result: work(), issues: this.issues.splice(issues), notes: this.notes.splice(notes) };
  }

  accept({ result, issues, notes }: Outcome): unknown {
    for (const issue of issues) this.issues.push(issue);
    for (const note of notes) this.notes.push(note);
    return result;
  }

  /** Within a union, does `work` once per place and `keys`, however many members come to it. */
  once(keys: unknown[], depth: number, work: () => unknown): unknown {
    if (!this.memo) return work();
    let node = this.memo.root;
    for (const key of [...this.path.slice(this.memo.depth, depth), ...keys]) {
      node = cached(node, key, () => new Map()) as Memo;
    }
    return this.accept(cached(node, FAIL, () => this.trial(work)) as Outcome);
  }

  /** Ends the call: gives `result`, or throws its issues. */
  finish<T>(result: unknown): T {
    if (this.notes.length > 0) this.notes.forEach((note) => this.settings.onWarning(note as Issue));
    if (this.issues.length > 0) throw this.error();
    return result as T;
  }

  error(): MappingError {
    const { trail, settings } = this;
    const issues = this.issues.slice(0, settings.maxIssues);
    const repeat = trail?.findIndex((value, depth) => value && trail.indexOf(value) < depth) ?? -1;
    if (issues.length < this.issues.length) {
      issues.push(this.issue(0, 'limit', `stopped after ${issues.length} issues (maxIssues)`));
    } else if (repeat > 0) {
      const path = issues.pop()!.path.slice(0, repeat);
      issues.push({ path, code: 'cycle', message: 'this object contains itself' });
    }
    return new MappingError(issues);
  }
}
