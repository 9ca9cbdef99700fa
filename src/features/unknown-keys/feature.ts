import { onlyKeysTest } from '../../engine/fast/known-keys.js';
import { isJSONObject } from '../../engine/memory.js';
import { type AfterStep, skipWhenNeedless } from '../../engine/program.js';
import { FAIL } from '../../engine/run.js';
import type { Feature } from '../../metadata/feature.js';
import { keyTableOf } from '../../metadata/key-table.js';
import { rememberKeys } from '../../types/kept-keys.js';
import { makeKnownOwnerTest, keyPolicyOf, makeClassKeyHandler } from './handler.js';

/** Refuses, warns of or keeps the keys that no field takes. */
export const unknownKeysFeature: Feature = {
  name: 'unknown-keys',

  inflation({ checks }, boundClass, { tags }) {
    const policy = keyPolicyOf(boundClass);
    const handleKeys = makeClassKeyHandler(boundClass, policy, tags);
    if (!handleKeys) return;
    const check: AfterStep = (self, input, run, depth) => {
      const kept = handleKeys(input, run, depth);
      if (kept === FAIL) return false;
      if (kept && isJSONObject(input, boundClass.mode)) rememberKeys(self, boundClass.mode, kept);
      return true;
    };
    const isKnown = makeKnownOwnerTest(boundClass, policy);
    const wholeKeys = keyTableOf(boundClass, tags)
      .declared()
      .flatMap(([key, owner]) => (owner.kind !== 'nested' && isKnown(owner) ? String(key) : []));
    const isNeedless = onlyKeysTest(wholeKeys, boundClass.mode);
    checks.push(skipWhenNeedless(isNeedless, check));
  },
};
