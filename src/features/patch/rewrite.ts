import { FieldInflater } from '../../engine/inflate-field.js';
import type { Run } from '../../engine/run.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import type { Dict } from '../../support/objects.js';

// What a call that changes an instance does as inflation would have.

/** Unsets an optional field, and gives any other the value that an absent key would. */
export function removeValue(
  field: BoundField,
  self: Dict,
  input: Dict,
  run: Run,
  depth: number,
): void {
  const { optional, builds } = field;
  if (optional || builds) field.access.replace(self, undefined, run.settings);
  if (optional && !builds) return;
  // A builder waits for the first read.
  const produce = () => (builds ? undefined : field.initialValue(self));
  new FieldInflater(field, 'instance').fillWith(self, produce, run, depth, input);
}

/** Runs the class's `after` hook, which may write to any field. */
export function runAfter({ plan, fields }: BoundClass, self: Dict, run: Run, depth: number): void {
  const { after } = plan.options;
  if (!after) return;
  const lock = fields.find(({ access }) => access.unlock)?.access.unlock!(self, run.settings);
  try {
    run.call(after, self, depth, 'constraint');
  } finally {
    lock?.();
  }
}
