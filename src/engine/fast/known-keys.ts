import type { Dict } from '../../support/objects.js';
import type { Mode } from '../converter.js';
import { generate } from './generate.js';

/** Gives a quick test that an object has none but these keys. */
export function onlyKeysTest(keys: string[], { options }: Mode): (input: Dict) => boolean {
  const known = Object.fromEntries(keys.map((key) => [key, true]));
  // Objects of one class nearly always have the same keys in the same order. As the names of
  // properties, these are compared by their addresses.
  const lastKeys = Object.keys(known);

  function learn(input: Dict): boolean {
    let index = 0;
    for (const key in input) {
      if (!Object.hasOwn(known, key)) return false;
      lastKeys[index++] = key;
    }
    return true;
  }

  const source = `return (input) => {
    let index = 0;
    for (const key in input) if (index === ${keys.length} || key !== lastKeys[index++]) return learn(input);
    return true;
  }`;
  return (options.compile && generate<typeof learn>({ lastKeys, learn }, source)) || learn;
}
