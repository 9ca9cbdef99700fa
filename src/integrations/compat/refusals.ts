import { resultOf } from '../../calls/perform.js';
import { defaults } from '../../calls/settings.js';
import { Run, tooDeepIssue } from '../../engine/run.js';
import { cached } from '../../support/cache.js';
import { entriesOf } from '../../support/entries.js';
import { type Issue, issueWith, movedTo, type Path } from '../../support/errors.js';
import { type Dict, isArray, isObject } from '../../support/objects.js';
import { origins } from './origins.js';

const { maxDepth, maxIssues } = defaults;

/** Issues that are at home somewhere within a call's input. */
interface Refusal {
  /** The part of the input that they concern, or that has `key`. */
  value: unknown;
  key?: string;
  issues: Issue[];
  /** The instance that stands in the result for that part. */
  standIn?: object;
}

/** The same, with paths from the result of the call. */
type LocatedRefusal = Pick<Refusal, 'issues' | 'standIn'>;

/** For the result of a call that `validate` is to report on. */
const refusalsIn = new WeakMap<object, LocatedRefusal[]>();

/** The values that the mapper refused during one call. */
export class Refusals {
  private readonly refusals: Refusal[] = [];
  private count = 0;

  constructor(private readonly isValidatedLater: boolean) {}

  /** A refused value leaves a gap or a stand-in, and the call goes on, to find the other issues too. */
  attempt(value: unknown, work: () => unknown): unknown {
    if (this.count > maxIssues) return this.refusals.at(-1)!.standIn;
    const result = resultOf(work);
    if (!result.ok) return this.add({ value, issues: result.error.issues });
    const standIn = result.value as object;
    const refusal = this.isValidatedLater && origins.get(standIn)?.refusal;
    if (refusal) this.add({ value, issues: refusal.issues, standIn });
    return result.value;
  }

  add(refusal: Refusal): undefined {
    if (this.count > maxIssues) return;
    this.refusals.push(refusal);
    this.count += refusal.issues.length;
  }

  tooDeep(value: unknown): undefined {
    return this.add({ value, issues: [tooDeepIssue(maxDepth, [])] });
  }

  /** Throws the issues, or leaves them with the result for `validate`. */
  settle(input: unknown, result: unknown): void {
    if (this.refusals.length === 0) return;
    const located = this.locatedIn(input);
    if (this.isValidatedLater && isObject(result)) return leaveWith(result, located);
    const run = new Run(defaults);
    for (const { issues } of located) run.issues.push(...issues);
    run.finish(input);
  }

  /** class-transformer keeps no path, so each value is looked for in the input. */
  private locatedIn(input: unknown): LocatedRefusal[] {
    const paths = pathsOf(input, new Set(this.refusals.map(({ value }) => value)));
    return this.refusals.map(({ value, key, issues, standIn }) => {
      const path = (paths.get(value) ?? []).concat(key ?? []);
      return { standIn, issues: issues.map((issue) => movedTo(path, issue)) };
    });
  }
}

/** The elements of a list may each be validated by itself, so each gets its own issues too. */
function leaveWith(result: Dict, located: LocatedRefusal[]): void {
  refusalsIn.set(result, located);
  if (!isArray(result)) return;
  for (const { standIn, issues } of located) {
    const element = result[issues[0]!.path[0] as number];
    if (!isObject(element)) continue;
    const within = issues.map((issue) => issueWith(issue, { path: issue.path.slice(1) }));
    cached(refusalsIn, element, () => []).push({ standIn, issues: within });
  }
}

function pathsOf(root: unknown, wanted: Set<unknown>): Map<unknown, Path> {
  const paths = new Map<unknown, Path>();
  const seen = new Set<object>();
  const path: Path = [];

  function visit(value: unknown): void {
    if (!isObject(value) || seen.has(value) || ArrayBuffer.isView(value)) return;
    seen.add(value);
    if (wanted.has(value)) paths.set(value, [...path]);
    // Plain classes may hold a list of models, which has a depth limit of its own.
    if (paths.size === wanted.size || path.length > 2 * maxDepth) return;
    for (const [key, item] of entriesOf(value) ?? Object.entries(value)) {
      path.push(key);
      visit(item);
      path.pop();
    }
  }

  visit(root);
  return paths;
}

/** What was refused on the way to `result`, and is neither reported nor mended since. */
export function unreportedIssues(result: unknown, reported?: Set<object>): Issue[] {
  const isOpen = ({ standIn }: LocatedRefusal) =>
    !standIn || (origins.get(standIn)?.refusal && !reported?.has(standIn));
  return (
    refusalsIn
      .get(result as object)
      ?.filter(isOpen)
      .flatMap(({ issues }) => issues) ?? []
  );
}
