import { isJSONObject, memory } from '../../engine/memory.js';
import { FAIL } from '../../engine/run.js';
import type { Feature } from '../../metadata/feature.js';
import { KeptKeys } from '../../types/kept-keys.js';
import { policyOf, unknownKeyHandler } from './handler.js';

/** Refuses, warns of or keeps the keys that no field takes. */
export const unknownKeysFeature: Feature = {
  name: 'unknown-keys',
  order: 40,

  inflation({ checks }, model, { tag }) {
    const handleKeys = unknownKeyHandler(model, policyOf(model), tag);
    if (!handleKeys) return;
    checks.push((self, input, run, depth) => {
      const kept = handleKeys(input, run, depth);
      if (kept === FAIL) return false;
      if (kept && isJSONObject(input, model.mode)) memory.set(self, new KeptKeys(kept));
      return true;
    });
  },
};
