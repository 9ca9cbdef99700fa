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

/** What a step returns once it has put its issue on the run. */
export const FAIL = Symbol('fail');

/** Stands in a result for a value that is to be left out, such as a cycle. */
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

/** Work for the end of the call, which is dropped if the value that it concerns is. */
export interface Task {
  perform(): void;
  /** For a check whose answer comes later. Only a call that is awaited may be given one. */
  readonly laterIssue?: Promise<Issue | undefined>;
}

/** What some work gave and reported, held back until it is known to count. */
export interface Outcome {
  result: unknown;
  issues: Issue[];
  tasks: Task[];
}

/** Keeps work from being done twice while alternatives are tried. */
export interface Memo {
  once(keys: unknown[], depth: number, work: () => unknown): unknown;
}

/** Errors whose paths already start at the root. A run that catches one takes its issues as they are. */
export const locatedErrors = new WeakSet<object>();

export const CONTAINS_ITSELF = 'this object contains itself';

export const tooDeepIssue = (max: number, path: Path): Issue =>
  makeIssue(path, 'limit', `nested more than ${max} deep (maxDepth)`, { reason: 'maxDepth', max });

/** The codes for what the user's functions throw. */
type ThrownCode = 'coercion' | 'constraint';

/** The state of one call: where it is, and what it has found wrong. */
export class Run {
  /** A container at this depth asks `atLimit` before it is gone into. */
  maxDepth: number;
  /** Gives the container's result, or undefined to have it gone into after all. */
  atLimit: (value: unknown, depth: number) => unknown = this.tooDeep;
  readonly issues: Issue[] = [];
  readonly tasks: Task[] = [];
  /** Inside a field that must not be echoed. */
  secret = false;
  memo: Memo | undefined;
  isTooDeep = false;
  /** Once the run gives up: the values on the way back up, to look for a cycle in. */
  trail: unknown[] | undefined;
  /** What features keep during the call. See `runExtra`. */
  extras: unknown[] | undefined;

  constructor(
    readonly settings: RunSettings,
    readonly path: Path = [],
  ) {
    this.maxDepth = settings.maxDepth;
  }

  /** A copy of the path to the value at `depth`. For a short one, a loop is quicker than `slice`. */
  pathTo(depth: number): Path {
    const path = new Array<string | number>(depth);
    for (let index = 0; index < depth; index++) path[index] = pathKey(this.path[index]);
    return path;
  }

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

  /** Gives the latest issues their field, as far as they lie in that field of the object at `depth`. */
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

  /** Puts a field's keys on the path, and gives the depth of its value. */
  enter(depth: number, keys: Readonly<Path>): number {
    for (let index = 0; index < keys.length; index++) this.path[depth + index] = keys[index]!;
    return depth + keys.length;
  }

  tooDeep(value: unknown, depth: number): typeof FAIL {
    this.isTooDeep = true;
    this.trail = [];
    this.trail[depth] = value;
    this.issues.push(tooDeepIssue(this.settings.maxDepth, this.pathTo(depth)));
    return FAIL;
  }

  /** A container asks after each failure within it: should it give up? */
  shouldStop(container: unknown, depth: number): boolean {
    const stops = this.isTooDeep || this.issues.length > this.settings.maxIssues;
    if (stops) (this.trail ??= [])[depth] = container;
    return stops;
  }

  /** Does `work`. If `isSecret`, no issue from it shows a value. */
  keepingSecret<T>(isSecret: boolean, work: () => T): T {
    const outer = this.secret;
    this.secret ||= isSecret;
    const result = work();
    this.secret = outer;
    return result;
  }

  /** Runs the user's code. What it throws becomes an issue. */
  attempt<T>(depth: number, code: ThrownCode, work: () => T): T | typeof FAIL {
    try {
      return work();
    } catch (cause) {
      return this.caught(depth, code, cause);
    }
  }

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

  /** Calls a user's function that must answer at once. */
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

  /** What `fn` gave, or `FAIL` if that is a promise. */
  unlessPromise(result: unknown, fn: { name: string }, depth: number, code: ThrownCode): unknown {
    if (!isPromise(result)) return result;
    result.then(undefined, () => {});
    return this.fail(depth, code, `${fn.name || 'a function'} must not return a promise`, {
      reason: 'promise',
    });
  }

  /** Does `work` and takes back what it reported. */
  trial(work: () => unknown): Outcome {
    const issueMark = this.issues.length;
    const taskMark = this.tasks.length;
    return this.takeBack(work(), issueMark, taskMark);
  }

  /** What `work` gives. Nothing that it meets is reported, and the call does not give up for it. */
  quietly(work: () => unknown): unknown {
    const { isTooDeep, trail } = this;
    const { result } = this.trial(work);
    this.isTooDeep = isTooDeep;
    this.trail = trail;
    return result;
  }

  /** What the user's `work` gives, or `FAIL` if it throws or brings an issue. It reports nothing. */
  tryQuietly(work: () => unknown): unknown {
    const mark = this.issues.length;
    return this.quietly(() => {
      const result = this.attempt(0, 'coercion', work);
      return this.issues.length > mark ? FAIL : result;
    });
  }

  /** Takes back what was reported since there were this many issues and tasks. */
  takeBack(result: unknown, issueMark: number, taskMark: number): Outcome {
    return { result, issues: cutAt(this.issues, issueMark), tasks: cutAt(this.tasks, taskMark) };
  }

  accept({ result, issues, tasks }: Outcome): unknown {
    for (const issue of issues) this.issues.push(issue);
    for (const task of tasks) this.tasks.push(task);
    return result;
  }

  /** Does `work` once for each place and `keys`, however many alternatives come to it. */
  once(keys: unknown[], depth: number, work: () => unknown): unknown {
    return this.memo ? this.memo.once(keys, depth, work) : work();
  }

  /** Ends the call: gives `result`, or throws its issues. */
  finish<T>(result: unknown): T {
    const issues = this.end();
    if (issues) throw new MappingError(issues);
    return result as T;
  }

  /** Ends the call, and gives its issues if it has any. */
  end(): Issue[] | undefined {
    for (const task of this.tasks) task.perform();
    return this.issues.length > 0 ? this.report() : undefined;
  }

  /** The issues, cut to the limit, and with a cycle in place of the depth that it led to. */
  private report(): Issue[] {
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

/** `splice` is slow even when it takes nothing. */
const cutAt = <T>(list: T[], index: number): T[] => (list.length > index ? list.splice(index) : []);

let extraCount = 0;

/** A place of a feature's own on every run, which is empty when a call starts, or on its settings. */
export function runExtra<T>(): Extra<Run | RunSettings, T> {
  const index = extraCount++;
  return {
    get: (run) => run.extras?.[index] as T | undefined,
    set(run, value) {
      (run.extras ??= [])[index] = value;
    },
  };
}
