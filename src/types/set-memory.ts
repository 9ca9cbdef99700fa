import { type Memory, memory } from '../engine/memory.js';
import { isDraftable } from '../support/drafts.js';
import { type HiddenSlot, hide } from '../support/hidden-slot.js';

/** Fills a slot of an instance, in place of anything that it held. */
export function setHidden<T>(slot: HiddenSlot<T>, self: object, value: T): void {
  // An assignment is seen by a Proxy that watches the instance, and Immer copies what it makes.
  const assigns = isDraftable(self) || Object.hasOwn(self, slot.key);
  if (!assigns || !Reflect.set(self, slot.key, () => value)) hide(slot, self, value);
}

export const setMemory = (self: object, value: Memory): void => setHidden(memory, self, value);
