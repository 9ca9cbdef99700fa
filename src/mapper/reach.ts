import { type Binding, bindingsOf } from '../fields/binding.js';
import { planOf } from '../metadata/plan.js';
import type { Converter, Mode } from '../types/converter.js';

/** The first field that passes `test`, in any class that a value of `type` may hold. */
export function findField(
  type: Converter,
  mode: Mode,
  test: (binding: Binding) => unknown,
): Binding | undefined {
  // A Set's iterator also visits what is added on the way.
  const types = new Set([type]);
  for (const { parts = [], target, kind, inner } of types) {
    for (const part of kind === 'recursive' ? [inner!(undefined, mode)!] : parts) types.add(part);
    for (const binding of target ? bindingsOf(planOf(target), mode) : []) {
      if (test(binding)) return binding;
      if (binding.reads || binding.writes) types.add(binding.type);
    }
  }
  return undefined;
}
