import type { Converter, Mode } from '../engine/converter.js';
import { bindClass } from './bind.js';
import type { BoundField } from './bound-field.js';

/** The first field that passes `test`, in any class that a value of `type` may hold. */
export function findField(
  type: Converter,
  mode: Mode,
  test: (field: BoundField) => unknown,
): BoundField | undefined {
  // A Set's iterator also visits what is added on the way.
  const types = new Set([type]);
  for (const { parts = [], target, forwardsTo } of types) {
    for (const part of forwardsTo ? [forwardsTo()] : parts) types.add(part);
    for (const field of target ? bindClass(target, mode).fields : []) {
      if (test(field)) return field;
      if (field.reads || field.writes) types.add(field.type);
    }
  }
  return undefined;
}
