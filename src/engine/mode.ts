import { cached } from '../support/cache.js';
import { type Class, classOf, type Dict, isArray } from '../support/objects.js';
import type { Converter, Mode } from './converter.js';
import type { ModeOptions } from './mode-options.js';
import { cacheUntilInstall } from './services.js';

/** Tells the engine about classes, since it reads no metadata itself. */
export interface ClassSource {
  isMapped(target: Class): boolean;
  typeOf(target: Class, mode: Mode): Converter;
}

/** The size of the cache of modes. It is bounded because callers choose the options. */
const MAX_MODES = 100;

/** Copies options for use as a cache key: sorted by name, and without those that are off. */
function normalize(options: ModeOptions): ModeOptions {
  const result: Dict = {};
  for (const name of Object.keys(options).sort()) {
    const value = (options as Dict)[name];
    if (value) result[name] = isArray(value) ? [...value] : value;
  }
  return result;
}

/** Returns the function that finds the mode for some options. Equal options share one mode, and so its steps. */
export function modesOver(classes: ClassSource): (options: ModeOptions) => Mode {
  // A naming function cannot be part of a string key, so each has its own cache, which is collected with it.
  const byNaming = new WeakMap<object, Map<string, Mode>>();

  function modeOf(given: ModeOptions): Mode {
    const options = normalize(given);
    const modes = cached(byNaming, options.naming ?? byNaming, () => new Map<string, Mode>());
    const key = JSON.stringify(options);
    const mode = modes.get(key) ?? makeMode(options);
    // A Map keeps its order, so the first is the one that was asked for longest ago.
    modes.delete(key);
    if (modes.set(key, mode).size > MAX_MODES) modes.delete(modes.keys().next().value!);
    return mode;
  }

  function makeMode(options: ModeOptions, plain?: Mode, passing?: ModeOptions): Mode {
    const variants = new Map<string, Mode>();
    const mode: Mode = {
      options,
      get plain() {
        return plain ?? mode;
      },
      with: (changes) => modeOf({ ...mode.plain.options, ...changes }).during(passing ?? {}),
      during(changes) {
        const names = Object.keys(changes) as (keyof ModeOptions)[];
        if (names.every((name) => changes[name] === options[name])) return mode;
        const make = () =>
          makeMode({ ...options, ...changes }, mode.plain, { ...passing, ...changes });
        return cached(variants, JSON.stringify(changes), make);
      },
      cached: cacheUntilInstall(),
      classType: (target) => classes.typeOf(target, mode),
      typeOfInstance(value) {
        const target = classOf(value);
        const isMapped = typeof target === 'function' && classes.isMapped(target);
        return isMapped ? classes.typeOf(target, mode) : undefined;
      },
    };
    return mode;
  }

  return modeOf;
}
