import type { RunOptions } from '../../catalog/core-options.js';
import type { OptionTable } from '../../catalog/option.js';
import { runExtra, type RunSettings } from '../../engine/run.js';
import type { SettingsResolver } from '../../engine/services.js';
import { type Dict, isArray } from '../../support/objects.js';

// A call's options are a new object each time, but nearly always one of a few.

interface Recent {
  names: string[];
  values: unknown[];
  own: OptionTable | undefined;
  settings: RunSettings;
}

const MAX_RECENT = 8;

/** Stands for the value of an option that the settings do not depend on. */
const ANY = Symbol('any');

const recentFor = runExtra<Recent[]>();

function isSameValue(kept: unknown, given: unknown): boolean {
  if (!isArray(kept)) return kept === given || kept === ANY;
  if (!isArray(given) || kept.length !== given.length) return false;
  for (let index = 0; index < kept.length; index++) if (kept[index] !== given[index]) return false;
  return true;
}

function matches({ names, values }: Recent, options: Dict): boolean {
  let index = 0;
  for (const name in options) {
    if (name !== names[index] || !isSameValue(values[index], options[name])) return false;
    index++;
  }
  return index === names.length;
}

function lookUp(
  recent: Recent[],
  options: Dict,
  own: OptionTable | undefined,
): RunSettings | undefined {
  for (let index = 0; index < recent.length; index++) {
    const entry = recent[index]!;
    if (entry.own === own && matches(entry, options)) return entry.settings;
  }
  return undefined;
}

function recentOf(options: Dict, own: OptionTable | undefined, settings: RunSettings): Recent {
  const names = Object.keys(options);
  const values = names.map((name) => {
    const value = options[name];
    if (name === 'context' || own?.[name]) return ANY;
    return isArray(value) ? [...value] : value;
  });
  return { names, values, own, settings };
}

function hasWrongValue(options: Dict, table: OptionTable): boolean {
  for (const name in table) {
    const { check } = table[name]!;
    if (check && options[name] !== undefined && check(options[name])) return true;
  }
  return false;
}

/** `resolve`, with its last few answers kept. A context is often a request's own, so none is kept. */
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
  let settings = lookUp(recentFor.get(base) ?? [], options as Dict, own) as S | undefined;
  if (!settings) {
    settings = resolve(base, { ...options, context: undefined }, own);
    const older = recentFor.get(base)?.slice(0, MAX_RECENT - 1) ?? [];
    recentFor.set(base, [recentOf(options as Dict, own, settings), ...older]);
  }
  if (context === undefined) return settings;
  return { ...settings, context, spare: undefined, extras: undefined };
}
