import type { Root } from '../../calls/root.js';
import type { Settings } from '../../calls/settings.js';
import { typesIn } from '../../metadata/find-field.js';
import { cached } from '../../support/cache.js';
import { BareNumbers, bareNumbers } from '../../types/bare-numbers.js';

const needsDigitsCache = new WeakMap<Root, boolean>();

/** True if the root type contains a type that reads a number by its digits, such as a decimal. */
export const needsDigits = (root: Root): boolean =>
  needsDigitsCache.get(root) ??
  cached(needsDigitsCache, root, () =>
    [...typesIn(root.type, root.mode)].some((type) => type.needsDigits),
  );

/**
 * Returns the settings for parsing and inflating one text. If the type needs numbers' digits, that
 * is a copy with a new `BareNumbers` to hold them.
 */
export function settingsForText(root: Root, settings: Settings, rootDepth = 0): Settings {
  if (!needsDigits(root)) return settings;
  const own = { ...settings, spare: undefined, extras: undefined };
  bareNumbers.set(own, new BareNumbers(rootDepth));
  return own;
}
