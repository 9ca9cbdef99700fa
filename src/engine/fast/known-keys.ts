import type { Dict } from '../../support/objects.js';
import type { Mode } from '../converter.js';
import { generate } from './generate.js';

type KeysTest = (input: Dict) => boolean;

/** Gives a quick test that an object has none but these keys. */
export function onlyKeysTest(keys: string[], mode: Mode): KeysTest {
  const known = new Set(keys);
  return everyKeyTest((key) => known.has(key), keys, mode);
}

/** How many keys of the last object are remembered, beyond the usual ones. */
const MAX_OTHER_KEYS = 100;

/** Gives a quick test that `accepts` passes each key of an object. It must pass the `usual` ones. */
export function everyKeyTest(
  accepts: (key: string) => boolean,
  usual: string[],
  { options }: Mode,
): KeysTest {
  // Objects of one class nearly always have the same keys in the same order. As the names of
  // properties, these are compared by their addresses.
  const lastKeys = Object.keys(Object.fromEntries(usual.map((key) => [key, true])));
  let lastRefused: string | undefined;

  function learn(input: Dict): boolean {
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
    for (const key in input) if (index === lastKeys.length || key !== lastKeys[index++]) return learn(input);
    return true;
  }`;
  return (options.compile && generate<KeysTest>({ lastKeys, learn }, source)) || learn;
}
