import { type Memory, memory } from '../engine/memory.js';
import { isDraftable } from '../support/drafts.js';
import { hide } from '../support/hidden-slot.js';

/** Gives an instance this memory, in place of any that it had. */
export function setMemory(self: object, value: Memory | undefined): void {
  // An assignment is seen by a Proxy that watches the instance, and Immer copies what it makes.
  const assigns = isDraftable(self) || Object.hasOwn(self, memory.key);
  if (!assigns || !Reflect.set(self, memory.key, () => value)) hide(memory, self, value);
}
