import { locate } from '../../engine/program.js';
import { FAIL, type Run } from '../../engine/run.js';
import { type BoundClass, fieldNamed } from '../../metadata/bound-class.js';
import type { Plan } from '../../metadata/plan.js';
import { type AfterHook, afterHooksOf } from '../../metadata/store.js';
import { cached } from '../../support/cache.js';
import { blameIfNone, DefinitionError } from '../../support/errors.js';
import type { Dict } from '../../support/objects.js';

/** The hooks for each plan, since a patch asks for them each time. */
const hooksByPlan = new WeakMap<Plan, AfterHook[]>();

/**
 * Gives the function that calls a class's `after` hooks, a parent's first, and says if they found nothing
 * wrong. A hook that throws is the last to run.
 */
export function afterHookOf(boundClass: BoundClass) {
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
    function passes(after: AfterHook): boolean {
      const call = () => after(self, fail, { context: run.settings.context });
      const result = run.attempt(depth, 'constraint', call);
      return result === self || run.unlessPromise(result, after, depth, 'constraint') !== FAIL;
    }
    const ended = hooks.every(passes);
    isOver = true;
    return ended && run.issues.length === mark;
  };
}
