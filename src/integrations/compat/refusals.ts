import { resultOf } from '../../calls/perform.js';
import { defaults } from '../../calls/settings.js';
import { Run, tooDeepMessage } from '../../engine/run.js';
import { entriesOf } from '../../support/entries.js';
import { type Issue, mappingError, type Path } from '../../support/errors.js';
import { isObject } from '../../support/objects.js';
import { movedTo } from './issues.js';

const { maxDepth, maxIssues } = defaults;

/** The values that the mapper refused during one call. */
export class Refusals {
  private readonly issues = new Map<unknown, Issue[]>();
  private count = 0;

  /** A refused value leaves a gap, and the call goes on, to find the other issues too. */
  attempt(value: unknown, work: () => unknown): unknown {
    const result = resultOf(work);
    if (result.ok) return result.value;
    this.issues.set(value, result.error.issues);
    this.count += result.error.issues.length;
    // `throwIfAny` then throws the issues in its place.
    if (this.count > maxIssues) throw result.error;
    return undefined;
  }

  /** Ends the call, since this value lies too deep. */
  stopAt(value: unknown): never {
    const error = mappingError('limit', tooDeepMessage(maxDepth));
    this.issues.set(value, error.issues);
    throw error;
  }

  /** class-transformer keeps no path, so each value is looked for in the input. */
  throwIfAny(input: unknown): void {
    if (this.issues.size === 0) return;
    const paths = pathsOf(input, this.issues);
    const run = new Run(defaults);
    for (const [value, issues] of this.issues) {
      for (const issue of issues) run.issues.push(movedTo(paths.get(value) ?? [], issue));
    }
    run.finish(input);
  }
}

function pathsOf(root: unknown, wanted: Map<unknown, unknown>): Map<unknown, Path> {
  const paths = new Map<unknown, Path>();
  const seen = new Set<object>();
  const path: Path = [];

  function visit(value: unknown): void {
    if (!isObject(value) || seen.has(value) || ArrayBuffer.isView(value)) return;
    seen.add(value);
    if (wanted.has(value)) return void paths.set(value, [...path]);
    // Plain classes may hold a list of models, which has a depth limit of its own.
    if (path.length > 2 * maxDepth) return;
    for (const [key, item] of entriesOf(value) ?? Object.entries(value)) {
      path.push(key);
      visit(item);
      path.pop();
    }
  }

  visit(root);
  return paths;
}
