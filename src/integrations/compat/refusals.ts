import { resultOf } from '../../calls/perform.js';
import { entriesOf } from '../../support/entries.js';
import { type Issue, MappingError, type Path } from '../../support/errors.js';
import { isObject } from '../../support/objects.js';
import { movedTo } from './issues.js';

/** The values that the mapper refused during one call. */
export class Refusals {
  private readonly issues = new Map<unknown, Issue[]>();

  /** A refused value leaves a gap, and the call goes on, to find the other issues too. */
  attempt(value: unknown, work: () => unknown): unknown {
    const result = resultOf(work);
    if (result.ok) return result.value;
    this.issues.set(value, result.error.issues);
    return undefined;
  }

  /** class-transformer keeps no path, so each value is looked for in the input. */
  throwIfAny(input: unknown): void {
    if (this.issues.size === 0) return;
    const paths = pathsOf(input, this.issues);
    const located = [...this.issues].flatMap(([value, issues]) =>
      issues.map((issue) => movedTo(paths.get(value) ?? [], issue)),
    );
    throw new MappingError(located);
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
    for (const [key, item] of entriesOf(value) ?? Object.entries(value)) {
      path.push(key);
      visit(item);
      path.pop();
    }
  }

  visit(root);
  return paths;
}
