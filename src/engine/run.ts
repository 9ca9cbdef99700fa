import { type DetailsByCode, receptionOf } from '../support/details.js';
import {
  blameIfNone,
  DefinitionError,
  type Issue,
  type IssueCode,
  makeIssue,
  MappingError,
  type MessageFunction,
  type Path,
} from '../support/errors.js';
import { excerpt, messageOf, pathKey } from '../support/excerpt.js';
import type { Extra } from '../support/extra.js';
import { type Hint, type Remark, setHint } from '../support/hints.js';
import { takesKey } from '../support/key-paths.js';
import { define, isPromise } from '../support/objects.js';
import { worded } from '../support/wording.js';
import { expectationOf, type Wanted } from './expectation.js';
import type { FieldProgram } from './program.js';

/** What a step returns after it has reported an issue on the run. */
export const FAIL = Symbol('fail');

/** A placeholder in a result for a value that is to be left out, such as a cycle. */
export const OMITTED = /* @__PURE__ */ Symbol('omitted');

/** The options of a call that steps read as they go. */
export interface RunSettings {
  readonly context: unknown;
  readonly onWarning: (issue: Issue) => void;
  readonly messages: MessageFunction | undefined;
  readonly maxDepth: number;
  readonly maxIssues: number;
  readonly maxBytes: number;
  /** What features keep for as long as these settings live. See `runExtra`. */
  extras: unknown[] | undefined;
}

/** Work for the end of the call. It is dropped if the value that it concerns is discarded. */
export interface Task {
  perform(): void;
  /** The result of an async check. Only an async call may be given such a task. */
  readonly laterIssue?: Promise<Issue | undefined>;
}

/** The result, issues and tasks of some work, held back until `accept` adds them to the run. */
export interface Outcome {
  result: unknown;
  issues: Issue[];
  tasks: Task[];
}

/** Caches results while a union tries its members, so that no work is done twice. */
export interface Memo {
  /** Returns the result of `work`, which runs only once for the same `keys` and place. */
  once(keys: unknown[], depth: number, work: () => unknown): unknown;
}

/**
 * Errors whose paths already start at the root. A run that catches one adopts its issues unchanged.
 */
export const locatedErrors = new WeakSet<object>();

export const CONTAINS_ITSELF = 'this object contains itself';

/** Returns the issue for a value that exceeds `maxDepth`. */
export const tooDeepIssue = (max: number, path: Path): Issue =>
  makeIssue(path, 'limit', `nested more than ${max} deep (maxDepth)`, { reason: 'maxDepth', max });

/** The issue codes for errors that the user's functions throw. */
type ThrownCode = 'coercion' | 'constraint';

/** The state of one call: its current path, its issues and its tasks. */
export class Run {
  /** A container at this depth or deeper calls `atLimit` before it converts its contents. */
  maxDepth: number;
  /** Returns the result for a container at the limit, or undefined to have it converted as usual. */
  atLimit: (value: unknown, depth: number) => unknown = this.tooDeep;
  readonly issues: Issue[] = [];
  readonly tasks: Task[] = [];
  /** True inside a secret field, whose values issues must not show. */
  secret = false;
  memo: Memo | undefined;
  /** True once a value has exceeded `maxDepth`, which stops the run. */
  isTooDeep = false;
  /** Once the run stops early: the containers that it was in, by depth. A repeat shows a cycle. */
  trail: unknown[] | undefined;
  /** What features keep during the call. See `runExtra`. */
  extras: unknown[] | undefined;

  constructor(
    readonly settings: RunSettings,
    readonly path: Path = [],
  ) {
    this.maxDepth = settings.maxDepth;
  }

  /**
   * Returns a copy of the path to the value at `depth`. For a short one, a loop is faster than
   * `slice`.
   */
  pathTo(depth: number): Path {
    const path = new Array<string | number>(depth);
    for (let index = 0; index < depth; index++) path[index] = pathKey(this.path[index]);
    return path;
  }

  /** Reports an issue with the value at `depth`, and returns `FAIL`. */
  fail<Code extends IssueCode>(
    depth: number,
    code: Code,
    message: string,
    details: DetailsByCode[Code],
    hint?: Hint,
  ): typeof FAIL {
    const issue = makeIssue(this.pathTo(depth), code, message, details);
    if (hint) setHint(issue, hint);
    this.issues.push(issue);
    return FAIL;
  }

  /** Reports a value that is not of the type. */
  mismatch(depth: number, wanted: Wanted, value: unknown, remark?: Remark): typeof FAIL {
    const details = Object.assign(expectationOf(wanted), receptionOf(value));
    return this.unexpected(depth, 'type', wanted.expected, value, details, remark);
  }

  /** Reports "expected …, got …". */
  unexpected<Code extends IssueCode>(
    depth: number,
    code: Code,
    expected: string,
    value: unknown,
    details: DetailsByCode[Code],
    remark?: Remark,
  ): typeof FAIL {
    const message = `expected ${expected}, got ${excerpt(value, this.secret)}`;
    if (!remark) return this.fail(depth, code, message, details);
    if (typeof remark === 'string') return this.fail(depth, code, `${message}; ${remark}`, details);
    return this.fail(depth, code, `${message}; ${remark.text}`, details, remark);
  }

  /** Reports a key that is absent. */
  missing(depth: number, wanted: Wanted, more = '', hint?: Hint): typeof FAIL {
    const message = `expected ${wanted.expected}, but the key is missing${more}`;
    return this.fail(depth, 'missing', message, expectationOf(wanted), hint);
  }

  /**
   * Sets this field on the latest issues that have none, going back for as long as they lie within
   * that field of the object at `depth`.
   */
  blame({ names, info }: Pick<FieldProgram, 'names' | 'info'>, depth: number): void {
    for (let index = this.issues.length; index--;) {
      const issue = this.issues[index]!;
      const { path } = issue;
      const isWithin = names.some((keys) => takesKey(keys, path[depth] as string));
      if (
        !isWithin ||
        path.length <= depth ||
        path.some((key, at) => at < depth && key !== this.path[at])
      )
        return;
      blameIfNone(issue, info);
    }
  }

  /** Puts `keys` on the path at `depth`, and returns the depth of the value under them. */
  enter(depth: number, keys: Readonly<Path>): number {
    for (let index = 0; index < keys.length; index++) this.path[depth + index] = keys[index]!;
    return depth + keys.length;
  }

  /** Reports that the value exceeds `maxDepth`, and stops the run. */
  tooDeep(value: unknown, depth: number): typeof FAIL {
    this.isTooDeep = true;
    this.trail = [];
    this.trail[depth] = value;
    this.issues.push(tooDeepIssue(this.settings.maxDepth, this.pathTo(depth)));
    return FAIL;
  }

  /**
   * True if the run has hit `maxDepth` or `maxIssues`, and then adds the container to `trail`. A
   * container calls this after each failure within it.
   */
  shouldStop(container: unknown, depth: number): boolean {
    const stops = this.isTooDeep || this.issues.length > this.settings.maxIssues;
    if (stops) (this.trail ??= [])[depth] = container;
    return stops;
  }

  /** Runs `work`, and returns its result. If `isSecret`, no issue from it shows a value. */
  withSecrecy<T>(isSecret: boolean, work: () => T): T {
    const outer = this.secret;
    this.secret ||= isSecret;
    const result = work();
    this.secret = outer;
    return result;
  }

  /** Runs user code, and returns its result. If it throws, reports that and returns `FAIL`. */
  attempt<T>(depth: number, code: ThrownCode, work: () => T): T | typeof FAIL {
    try {
      return work();
    } catch (cause) {
      return this.caught(depth, code, cause);
    }
  }

  /** Reports an error from user code as an issue. Rethrows a `DefinitionError`. */
  caught(depth: number, code: ThrownCode, cause: unknown): typeof FAIL {
    if (cause instanceof DefinitionError) throw cause;
    if (locatedErrors.has(cause as object)) {
      this.issues.push(...(cause as MappingError).issues);
    } else {
      this.fail(depth, code, this.secret ? 'the value was refused' : messageOf(cause), {
        reason: 'thrown',
      });
      define(this.issues.at(-1)!, 'cause', cause, !this.secret);
    }
    return FAIL;
  }

  /**
   * Calls a user's function, which must be synchronous. Returns `FAIL` if it throws or returns a
   * promise. While a union tries its members, the result is cached.
   */
  call<C extends object>(
    fn: (value: never, context: C) => unknown,
    value: unknown,
    depth: number,
    code: ThrownCode,
    context?: C,
  ): unknown {
    if (!this.memo) return this.callNow(fn, value, depth, code, context);
    // A function that takes the context may answer differently for each field.
    const keys = [fn, fn.length > 1 && (context as { field?: unknown } | undefined)?.field, value];
    return this.once(keys, depth, this.callNow.bind(this, fn, value, depth, code, context));
  }

  private callNow(
    fn: (value: never, context: never) => unknown,
    value: unknown,
    depth: number,
    code: ThrownCode,
    context: unknown,
  ): unknown {
    try {
      const result = fn(value as never, context as never);
      return result === value ? result : this.unlessPromise(result, fn, depth, code);
    } catch (cause) {
      return this.caught(depth, code, cause);
    }
  }

  /**
   * Returns `result`. If that is a promise, reports that `fn` must not return one, and returns
   * `FAIL`.
   */
  unlessPromise(result: unknown, fn: { name: string }, depth: number, code: ThrownCode): unknown {
    if (!isPromise(result)) return result;
    result.then(undefined, () => {});
    return this.fail(depth, code, `${fn.name || 'a function'} must not return a promise`, {
      reason: 'promise',
    });
  }

  /**
   * Runs `work`, and returns its result with its issues and tasks, which are removed from the run.
   */
  trial(work: () => unknown): Outcome {
    const issueMark = this.issues.length;
    const taskMark = this.tasks.length;
    return this.takeBack(work(), issueMark, taskMark);
  }

  /**
   * Runs `work`, and returns its result. Its issues and tasks are discarded, and do not stop the
   * run.
   */
  quietly(work: () => unknown): unknown {
    const { isTooDeep, trail } = this;
    const { result } = this.trial(work);
    this.isTooDeep = isTooDeep;
    this.trail = trail;
    return result;
  }

  /** Like `quietly`, for user code. Returns `FAIL` if `work` throws or causes an issue. */
  tryQuietly(work: () => unknown): unknown {
    const mark = this.issues.length;
    return this.quietly(() => {
      const result = this.attempt(0, 'coercion', work);
      return this.issues.length > mark ? FAIL : result;
    });
  }

  /**
   * Removes the issues and tasks that were added since these counts, and returns them with
   * `result`.
   */
  takeBack(result: unknown, issueMark: number, taskMark: number): Outcome {
    return {
      result,
      issues: removeFrom(this.issues, issueMark),
      tasks: removeFrom(this.tasks, taskMark),
    };
  }

  /** Adds an outcome's issues and tasks to the run, and returns its result. */
  accept({ result, issues, tasks }: Outcome): unknown {
    for (const issue of issues) this.issues.push(issue);
    for (const task of tasks) this.tasks.push(task);
    return result;
  }

  /** Runs `work`. While a union tries its members, the result is cached by place and `keys`. */
  once(keys: unknown[], depth: number, work: () => unknown): unknown {
    return this.memo ? this.memo.once(keys, depth, work) : work();
  }

  /** Ends the call. Returns `result`, or throws a `MappingError` if there are issues. */
  finish<T>(result: unknown): T {
    const issues = this.end();
    if (issues) throw new MappingError(issues);
    return result as T;
  }

  /** Ends the call: runs its tasks, and returns its issues if it has any. */
  end(): Issue[] | undefined {
    for (const task of this.tasks) task.perform();
    return this.issues.length > 0 ? this.finalizeIssues() : undefined;
  }

  /**
   * Returns the issues with the user's messages, cut to `maxIssues`. A depth issue that a cycle
   * caused is replaced by a cycle issue.
   */
  private finalizeIssues(): Issue[] {
    const { trail, settings } = this;
    const issues = this.issues.slice(0, settings.maxIssues);
    const repeat = trail?.findIndex((value, depth) => value && trail.indexOf(value) < depth) ?? -1;
    if (issues.length < this.issues.length) {
      const max = issues.length;
      issues.push(
        makeIssue([], 'limit', `stopped after ${max} issues (maxIssues)`, {
          reason: 'maxIssues',
          max,
        }),
      );
    } else if (this.isTooDeep && repeat > 0) {
      const path = issues.pop()!.path.slice(0, repeat);
      issues.push(makeIssue(path, 'cycle', CONTAINS_ITSELF, { reason: 'object' }));
    }
    return issues.map((issue) => worded(issue, settings.messages));
  }
}

/** Removes and returns the items from `index` on. `splice` is slow even when there are none. */
const removeFrom = <T>(list: T[], index: number): T[] =>
  list.length > index ? list.splice(index) : [];

let extraCount = 0;

/**
 * Allocates a slot for a feature's own state, on every run or on its settings. A run's slot is
 * empty when the call starts.
 */
export function runExtra<T>(): Extra<Run | RunSettings, T> {
  const index = extraCount++;
  return {
    get: (run) => run.extras?.[index] as T | undefined,
    set(run, value) {
      (run.extras ??= [])[index] = value;
    },
  };
}
