import { hiddenSlot, hide } from '../../support/hidden-slot.js';

/** The fields of an instance whose values came from their builders. */
const builtKeys = /* @__PURE__ */ hiddenSlot<Set<string>>();

/** Records whether the field's current value came from its builder. */
export function setWasBuilt(self: object, key: string, isBuilt: boolean): void {
  if (isBuilt) (builtKeys.get(self) ?? hide(builtKeys, self, new Set<string>())).add(key);
  else builtKeys.get(self)?.delete(key);
}

/** True if the field's current value came from its builder. */
export const wasBuilt = (self: object, key: string): boolean => !!builtKeys.get(self)?.has(key);
