import type { RunOptions } from '../../catalog/core-options.js';
import type { OptionTable } from '../../catalog/option.js';
import { runExtra, type RunSettings } from '../../engine/run.js';
import type { SettingsResolver } from '../../engine/services.js';
import { type Dict, isArray } from '../../support/objects.js';

// Caches the settings for recent options. They are a new object in each call, but seldom new values.

interface CacheEntry {
  names: string[];
  values: unknown[];
  own: OptionTable | undefined;
  settings: RunSettings;
}

const MAX_RECENT = 8;

/** Stands for the value of an option that the settings do not depend on. */
const ANY = Symbol('any');

const entriesByBase = runExtra<CacheEntry[]>();

/** True if an option's value matches the cached one. Arrays are compared by their elements. */
function isSameValue(kept: unknown, given: unknown): boolean {
  if (!isArray(kept)) return kept === given || kept === ANY;
  if (!isArray(given) || kept.length !== given.length) return false;
  for (let index = 0; index < kept.length; index++) if (kept[index] !== given[index]) return false;
  return true;
}

/** True if the options have the entry's names, in the same order, and its values. */
function matchesOptions({ names, values }: CacheEntry, options: Dict): boolean {
  let index = 0;
  for (const name in options) {
    if (name !== names[index] || !isSameValue(values[index], options[name])) return false;
    index++;
  }
  return index === names.length;
}

function findCachedSettings(
  recent: CacheEntry[],
  options: Dict,
  own: OptionTable | undefined,
): RunSettings | undefined {
  for (let index = 0; index < recent.length; index++) {
    const entry = recent[index]!;
    if (entry.own === own && matchesOptions(entry, options)) return entry.settings;
  }
  return undefined;
}

function makeCacheEntry(
  options: Dict,
  own: OptionTable | undefined,
  settings: RunSettings,
): CacheEntry {
  const names = Object.keys(options);
  const values = names.map((name) => {
    const value = options[name];
    if (name === 'context' || own?.[name]) return ANY;
    return isArray(value) ? [...value] : value;
  });
  return { names, values, own, settings };
}

/** True if any option in `table` has a value that fails its check. */
function hasWrongValue(options: Dict, table: OptionTable): boolean {
  for (const name in table) {
    const { check } = table[name]!;
    if (check && options[name] !== undefined && check(options[name])) return true;
  }
  return false;
}

/**
 * Resolves options into settings as `resolve` does, and caches the last few results. `context` is
 * never cached, since it often belongs to one request.
 */
export function recentSettings<S extends RunSettings>(
  resolve: SettingsResolver<S>,
  base: S,
  options: RunOptions,
  own: OptionTable | undefined,
): S {
  // The options of any other object may be getters, which `for…in` would miss.
  if (options.constructor !== Object) return resolve(base, options, own);
  // The values of a call's own options are not kept, so they are checked each time.
  if (own && hasWrongValue(options as Dict, own)) return resolve(base, options, own);
  const { context } = options;
  let settings = findCachedSettings(entriesByBase.get(base) ?? [], options as Dict, own) as
    S | undefined;
  if (!settings) {
    settings = resolve(base, { ...options, context: undefined }, own);
    const older = entriesByBase.get(base)?.slice(0, MAX_RECENT - 1) ?? [];
    entriesByBase.set(base, [makeCacheEntry(options as Dict, own, settings), ...older]);
  }
  if (context === undefined) return settings;
  return { ...settings, context, spare: undefined, extras: undefined };
}
