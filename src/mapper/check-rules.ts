import type { Binding } from '../fields/binding.js';
import { peek, Pending } from '../fields/state.js';
import { type Dict, get, isBuiltInKey } from '../support/objects.js';
import type { Run } from '../types/run.js';
import { locate, type Receiver } from './slots.js';

/** `mark` is the number of issues before the object was met. */
export type RuleCheck = (self: Dict, input: Dict, run: Run, depth: number, mark: number) => void;

function checkOf(binding: Binding, receiver: Receiver): RuleCheck {
  const { field, reads, rules, names } = binding;
  const { key } = field;
  const { check } = rules!;
  const peeks = field.managed && receiver === 'instance';
  const isBuiltIn = isBuiltInKey(key);
  // validateSync judges an excluded property too, which is how rules across fields are written.
  const mayBeUnfilled =
    (!reads && !field.foreign) || receiver === 'partial' || field.default !== undefined;
  const hasFailed = (keys: readonly string[], run: Run, depth: number, mark: number) =>
    run.issues
      .slice(mark)
      .some(
        ({ code, path }) =>
          code !== 'constraint' &&
          (!reads || keys.every((each, index) => each === path[depth + index])),
      );

  return (self, input, run, depth, mark) => {
    const keys = names.length > 1 ? locate(binding, input) : names[0]!;
    if (run.issues.length > mark && hasFailed(keys, run, depth, mark)) return;
    const inner = run.enter(depth, keys);
    try {
      const value = peeks ? peek(self, field) : isBuiltIn ? get(self, key) : self[key];
      if (value === undefined ? !mayBeUnfilled : !(peeks && value instanceof Pending))
        check(self, value, run, inner, mark);
    } catch (cause) {
      run.caught(inner, 'coercion', cause);
    }
  };
}

/** Runs the rules of the fields that have a value to judge. They may read each other, so they wait for all. */
export function ruleCheckOf(bindings: Binding[], receiver: Receiver): RuleCheck | undefined {
  const checks = bindings.filter(({ rules }) => rules).map((each) => checkOf(each, receiver));
  if (checks.length === 0) return undefined;
  return (self, input, run, depth, mark) => {
    for (const check of checks) check(self, input, run, depth, mark);
  };
}
