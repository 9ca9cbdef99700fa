import { Pending } from '../../engine/pending.js';
import { type AfterStep, locate } from '../../engine/program.js';
import { FAIL } from '../../engine/run.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { dropRepeatedIssues } from '../../support/errors.js';
import { get } from '../../support/objects.js';
import { inflateOrFallBack } from './inflate-pending.js';

/**
 * Makes the check that inflates a class's lazy fields at once, for the option `force`. Returns
 * undefined if the class has none. The check runs after the other fields are set, so that a lazy
 * field's coercion sees what it would see on a later read.
 */
export function makeForceCheck({ fields, target }: BoundClass): AfterStep | undefined {
  const lazy = fields.filter(({ declared }) => declared.lazy);
  if (lazy.length === 0) return undefined;
  return (self, input, run, depth, mark) => {
    // An object that failed before its class's `create` ran is still a draft.
    const isDraft = !(self instanceof target);
    let isWhole = true;
    for (const field of lazy) {
      if (run.shouldStop(input, depth)) return false;
      const content = isDraft ? get(self, field.key) : field.access.peek(self);
      if (!(content instanceof Pending) || content.raw === undefined) continue;
      const source = content.mode === field.mode ? field : field.plain();
      const inner = run.enter(depth, locate(field, input));
      const value = inflateOrFallBack(source, self, content, run, inner);
      const store = () => isDraft || field.access.store(self, value, run.settings);
      if (value === FAIL || run.attempt(inner, 'coercion', store) === FAIL) isWhole = false;
      run.blame(field, depth);
    }
    if (!isWhole) dropRepeatedIssues(run.issues, mark);
    return isWhole;
  };
}
