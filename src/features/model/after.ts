import { locate } from '../../engine/program.js';
import { FAIL, type Run } from '../../engine/run.js';
import { type BoundClass, fieldNamed } from '../../metadata/bound-class.js';
import { blameIfNone, DefinitionError } from '../../support/errors.js';
import type { Dict } from '../../support/objects.js';

/** Gives the function that calls a class's `after` hook, and says if that found nothing wrong. */
export function afterHookOf(boundClass: BoundClass) {
  const { after } = boundClass.plan.options;
  if (!after) return undefined;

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
    const result = run.call(after, self, depth, 'constraint', fail);
    isOver = true;
    return result !== FAIL && run.issues.length === mark;
  };
}
