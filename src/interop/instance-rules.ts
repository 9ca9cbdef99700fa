import { bindingsOf } from '../fields/binding.js';
import { peek } from '../fields/state.js';
import { ruleCheckOf } from '../mapper/check-rules.js';
import { planOf } from '../metadata/plan.js';
import { classOf, isArray, isMap, isObject, isSet } from '../support/objects.js';
import type { Mode } from '../types/converter.js';
import type { Run } from '../types/run.js';

/** Runs the rules of the instances in a value that the mapper did not inflate. */
export function checkInstances(
  value: unknown,
  mode: Mode,
  run: Run,
  depth: number,
  seen = new Set<object>(),
): void {
  if (!isObject(value) || seen.has(value) || run.stops(undefined, depth)) return;
  seen.add(value);
  if (depth >= run.maxDepth) return void run.tooDeep(value, depth);
  if (isArray(value) || isSet(value) || isMap(value)) {
    for (const [key, item] of isMap(value) ? value : [...value].entries()) {
      run.path[depth] = key as string;
      checkInstances(item, mode, run, depth + 1, seen);
    }
  } else if (mode.modelOf(value)) {
    const bindings = bindingsOf(planOf(classOf(value)), mode);
    const mark = run.issues.length;
    for (const { field, names, reads } of bindings) {
      if (reads) checkInstances(peek(value, field), mode, run, run.enter(depth, names[0]!), seen);
    }
    ruleCheckOf(bindings, 'instance')?.(value, {}, run, depth, mark);
  }
}
