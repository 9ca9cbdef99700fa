import type { Mode } from '../../engine/converter.js';
import type { Run } from '../../engine/run.js';
import { bindClass } from '../../metadata/bind.js';
import { entriesOf } from '../../support/entries.js';
import { classOf, type Dict, isObject } from '../../support/objects.js';
import { ruleCheckOf } from './check-fields.js';

/** Runs the rules of the instances in a value that the mapper did not inflate. */
export function checkInstances(root: unknown, mode: Mode, run: Run, start: number): void {
  const seen = new Set<object>();

  function visit(value: unknown, depth: number): void {
    if (!isObject(value) || seen.has(value) || run.shouldStop(undefined, depth)) return;
    seen.add(value);
    if (depth >= run.maxDepth) return void run.tooDeep(value, depth);
    const entries = entriesOf(value);
    for (const [key, item] of entries ?? []) {
      run.path[depth] = key;
      visit(item, depth + 1);
    }
    if (!entries && mode.typeOfInstance(value)) visitInstance(value, depth);
  }

  function visitInstance(self: Dict, depth: number): void {
    const { fields } = bindClass(classOf(self), mode);
    const mark = run.issues.length;
    for (const { access, names, reads } of fields) {
      if (reads) visit(access.peek(self), run.enter(depth, names[0]!));
    }
    ruleCheckOf(fields, 'instance')?.(self, {}, run, depth, mark);
  }

  visit(root, start);
}
