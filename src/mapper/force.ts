import { bindingsOf } from '../fields/binding.js';
import { isComputed, planOf } from '../metadata/plan.js';
import { formatIssue } from '../support/errors.js';
import { classOf, get, isArray, isMap, isObject, isPlain, isSet } from '../support/objects.js';
import type { Run } from '../types/run.js';

/** Reads every managed field in a tree, leaving the issues on the run. */
export function forceTree(root: unknown, run: Run): void {
  const { mode } = run.settings;
  const seen = new Set<object>();
  function visit(value: unknown, depth: number): void {
    if (!isObject(value) || seen.has(value) || run.stops(undefined, depth)) return;
    seen.add(value);
    if (depth >= run.maxDepth) return void run.tooDeep(value, depth);
    if (mode.modelOf(value)) {
      for (const { field, names } of bindingsOf(planOf(classOf(value)), mode)) {
        if (!field.mapped || isComputed(field.backing)) continue;
        const inner = run.enter(depth, names[0]!);
        visit(
          run.attempt(inner, 'coercion', () => get(value, field.key)),
          inner,
        );
      }
      return;
    }
    const entries =
      isArray(value) || isSet(value)
        ? [...value].entries()
        : isMap(value)
          ? value
          : isPlain(value)
            ? Object.entries(value)
            : [];
    for (const [key, item] of entries) {
      run.path[depth] = key as string;
      visit(item, depth + 1);
    }
  }
  visit(root, 0);
  // A builder that reads a bad field reports that field's issue again.
  const distinct = new Map(run.issues.splice(0).map((issue) => [formatIssue(issue), issue]));
  run.issues.push(...distinct.values());
}
