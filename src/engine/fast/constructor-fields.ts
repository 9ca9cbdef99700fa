import type { Class } from '../../support/objects.js';
import type { Converter, Mode } from '../converter.js';

// Compiled code reads a value's `constructor` to find its class. That would also read a field of that
// name, which may be lazy, so a step that may meet such an instance is not compiled.

/** True if the class has a field named `constructor`. */
export const hasConstructorField = (target: Class, mode: Mode): boolean =>
  !!mode.classType(target).members?.some(({ key }) => key === 'constructor');

/** True if the type may pass a value to such a class, through any wrappers, unions and envelopes. */
export function offersConstructorField(type: Converter, mode: Mode): boolean {
  const types = new Set([type]);
  // A Set's iterator also visits what is added on the way.
  for (const { target, container, forwardsTo, parts = [] } of types) {
    if (target && hasConstructorField(target, mode)) return true;
    if (!container) for (const part of forwardsTo ? [forwardsTo()] : parts) types.add(part);
  }
  return false;
}
