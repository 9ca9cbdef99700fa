import type { Dict } from '../../support/objects.js';
import type { Mode } from '../converter.js';
import { runGeneratedCode } from './generate.js';

type KeysTest = (input: Dict) => boolean;

/** Returns a fast predicate that is true if an object has no keys other than these. */
export function onlyKeysTest(keys: string[], mode: Mode): KeysTest {
  const known = new Set(keys);
  return everyKeyTest((key) => known.has(key), keys, mode);
}

/** How many keys of the last object are cached, beyond the number of usual ones. */
const MAX_OTHER_KEYS = 100;

/**
 * Returns a fast predicate that is true if `accepts` passes every key of an object. The `usual`
 * keys are assumed to pass.
 */
export function everyKeyTest(
  accepts: (key: string) => boolean,
  usual: string[],
  { options }: Mode,
): KeysTest {
  // Objects of one class nearly always have the same keys in the same order. As the names of
  // properties, these are compared by their addresses.
  const lastKeys = Object.keys(Object.fromEntries(usual.map((key) => [key, true])));
  let lastRefused: string | undefined;

  /** Tests each key, and caches the accepted ones in order for the next object. */
  function testAndCacheKeys(input: Dict): boolean {
    let index = 0;
    for (const key in input) {
      if (key === lastRefused || !accepts(key)) {
        lastRefused = key;
        return false;
      }
      if (index < usual.length + MAX_OTHER_KEYS) lastKeys[index++] = key;
    }
    return true;
  }

  const source = `return (input) => {
    let index = 0;
    for (const key in input) if (index === lastKeys.length || key !== lastKeys[index++]) return testAndCacheKeys(input);
    return true;
  }`;
  return (
    (options.compile && runGeneratedCode<KeysTest>({ lastKeys, testAndCacheKeys }, source)) ||
    testAndCacheKeys
  );
}
