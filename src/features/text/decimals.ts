import type { Root } from '../../calls/root.js';
import type { Settings } from '../../calls/settings.js';
import { typesIn } from '../../metadata/find-field.js';
import { cached } from '../../support/cache.js';
import { BareNumbers, bareNumbers } from '../../types/bare-numbers.js';

const answers = new WeakMap<Root, boolean>();

/** Could a value of the type hold one that needs a number's digits? */
export const needsDigits = (root: Root): boolean =>
  answers.get(root) ??
  cached(answers, root, () => [...typesIn(root.type, root.mode)].some((type) => type.needsDigits));

/** The settings for parsing one text and inflating it, with room for digits if the type needs them. */
export function settingsForText(root: Root, settings: Settings, rootDepth = 0): Settings {
  if (!needsDigits(root)) return settings;
  const own = { ...settings, spare: undefined, extras: undefined };
  bareNumbers.set(own, new BareNumbers(rootDepth));
  return own;
}
