import { holdsReference } from '../engine/converter.js';
import { Run } from '../engine/run.js';
import { bindClass } from '../metadata/bind.js';
import { entriesOf } from '../support/entries.js';
import { formatIssue } from '../support/errors.js';
import { classOf, type Dict, get, isObject, isPlain } from '../support/objects.js';
import type { Settings } from './settings.js';

/** Reads every field in a tree, and throws all the issues that this brings out. */
export function forceTree<T>(root: T, settings: Settings): T {
  const { mode } = settings;
  const run = new Run(settings);
  const seen = new Set<object>();

  function visit(value: unknown, depth: number): void {
    if (!isObject(value) || seen.has(value) || run.shouldStop(undefined, depth)) return;
    seen.add(value);
    if (depth >= settings.maxDepth) run.tooDeep(value, depth);
    else if (mode.typeOfInstance(value)) visitFields(value, depth);
    else visitElements(value, depth);
  }

  function visitFields(self: Dict, depth: number): void {
    for (const { key, mapped, computed, names, type } of bindClass(classOf(self), mode).fields) {
      if (!mapped || computed) continue;
      const inner = run.enter(depth, names[0]!);
      const value = run.attempt(inner, 'coercion', () => get(self, key));
      if (!holdsReference(type)) visit(value, inner);
    }
  }

  function visitElements(container: object, depth: number): void {
    const entries = isPlain(container) ? Object.entries(container) : entriesOf(container);
    for (const [key, item] of entries ?? []) {
      run.path[depth] = key;
      visit(item, depth + 1);
    }
  }

  visit(root, 0);
  // A builder that reads a bad field reports that field's issue again.
  const distinct = new Map(run.issues.splice(0).map((issue) => [formatIssue(issue), issue]));
  run.issues.push(...distinct.values());
  return run.finish(root);
}
