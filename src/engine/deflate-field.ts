import { get, getterOf, type Dict } from '../support/objects.js';
import type { FieldProgram } from './program.js';
import { FAIL, type Run } from './run.js';

/** Deflates one field of `self`. Returns its JSON, undefined if it is unset, or `FAIL`. */
export type FieldDeflater = (self: Dict, run: Run, depth: number) => unknown;

/** Reads a field's property and deflates the value. What a getter throws becomes an issue. */
export function deflateField(field: FieldProgram, self: Dict, run: Run, depth: number): unknown {
  const inner = run.enter(depth, field.names[0]!);
  const value = field.access.runsCode
    ? run.attempt(inner, 'coercion', () => get(self, field.key))
    : get(self, field.key);
  if (value === FAIL || (value === undefined && !field.type.takesAbsent)) return value;
  return field.step('deflater')(value, run, inner, self);
}

/**
 * Returns the deflater of a computed field. A plain copy of an instance lacks the getter, so it is
 * read through a temporary object that has the class's prototype.
 */
export function computedDeflater(field: FieldProgram, prototype: object): FieldDeflater {
  return (self, run, depth) => {
    // A derived class shares its getters with its source.
    const hasGetter =
      Object.prototype.isPrototypeOf.call(prototype, self) ||
      getterOf(self, field.key) === getterOf(prototype, field.key);
    if (hasGetter) return deflateField(field, self, run, depth);
    const revived = Object.setPrototypeOf({ ...self }, prototype) as Dict;
    // A getter that reads #private state throws on a copy. The field is then left out.
    const { result } = run.trial(() => deflateField(field, revived, run, depth));
    return result === FAIL ? undefined : result;
  };
}
