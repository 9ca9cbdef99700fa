import { onlyKeysTest } from '../../engine/fast/known-keys.js';
import { isJSONObject } from '../../engine/memory.js';
import { type AfterStep, unlessNeedless } from '../../engine/program.js';
import { FAIL } from '../../engine/run.js';
import type { Feature } from '../../metadata/feature.js';
import { firstKeysOf } from '../../support/key-paths.js';
import { KeptKeys } from '../../types/kept-keys.js';
import { setMemory } from '../../types/set-memory.js';
import { knownPaths, policyOf, unknownKeyHandler } from './handler.js';

/** Refuses, warns of or keeps the keys that no field takes. */
export const unknownKeysFeature: Feature = {
  name: 'unknown-keys',

  inflation({ checks }, boundClass, { tags }) {
    const policy = policyOf(boundClass);
    const handleKeys = unknownKeyHandler(boundClass, policy, tags);
    if (!handleKeys) return;
    const check: AfterStep = (self, input, run, depth) => {
      const kept = handleKeys(input, run, depth);
      if (kept === FAIL) return false;
      if (kept && isJSONObject(input, boundClass.mode)) setMemory(self, new KeptKeys(kept));
      return true;
    };
    const wholeKeys = knownPaths(boundClass, policy, tags).filter((path) => path.length === 1);
    const isNeedless = onlyKeysTest([...new Set(wholeKeys.flatMap(firstKeysOf))], boundClass.mode);
    checks.push(unlessNeedless(isNeedless, check));
  },
};
