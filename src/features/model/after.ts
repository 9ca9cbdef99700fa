import { locate } from '../../engine/program.js';
import { FAIL, type Run } from '../../engine/run.js';
import { type BoundClass, fieldNamed } from '../../metadata/bound-class.js';
import type { Plan } from '../../metadata/plan.js';
import { type AfterHook, afterHooksOf } from '../../metadata/store.js';
import { cached } from '../../support/cache.js';
import { blameIfNone, DefinitionError } from '../../support/errors.js';
import type { Dict } from '../../support/objects.js';
import type { Fail } from './options.js';

/** Caches each plan's hooks, since every patch looks them up. */
const hooksByPlan = new WeakMap<Plan, AfterHook[]>();

/**
 * Makes a function that runs a class's `after` hooks, a parent's first, and returns true if they
 * reported no issue. A hook that throws stops the later ones. Returns undefined if there are no
 * hooks.
 */
export function makeAfterHookRunner(boundClass: BoundClass) {
  const hooks = cached(hooksByPlan, boundClass.plan, () => afterHooksOf(boundClass.target));
  if (hooks.length === 0) return undefined;

  return (self: Dict, input: Dict, run: Run, depth: number): boolean => {
    const mark = run.issues.length;
    let isOver = false;
    function fail(key: string, text: string): void {
      // The run may be in another call by then.
      if (isOver)
        throw new DefinitionError(
          `${boundClass.name}'s after hook called fail once it had returned`,
        );
      const field = fieldNamed(boundClass, key);
      run.fail(run.enter(depth, field ? locate(field, input) : [key]), 'constraint', text, {
        reason: 'fail',
      });
      blameIfNone(run.issues.at(-1)!, field?.info);
    }
    let hasEnded = true;
    for (const hook of hooks) hasEnded &&= callHook(hook, self, fail, run, depth);
    isOver = true;
    return hasEnded && run.issues.length === mark;
  };
}

/** Calls one hook. Returns false if it throws or returns a promise. */
function callHook(hook: AfterHook, self: Dict, fail: Fail, run: Run, depth: number): boolean {
  try {
    const result = hook(self, fail, { context: run.settings.context });
    return result === self || run.unlessPromise(result, hook, depth, 'constraint') !== FAIL;
  } catch (cause) {
    run.caught(depth, 'constraint', cause);
    return false;
  }
}
