import { cached } from '../support/cache.js';
import { type Class, classOf, type Dict, isArray } from '../support/objects.js';
import type { Converter, Mode, ModeOptions } from './converter.js';
import { cacheUntilInstall } from './services.js';

/** What the engine must be told of classes, since it reads no metadata itself. */
export interface ClassSource {
  isMapped(target: Class): boolean;
  typeOf(target: Class, mode: Mode): Converter;
}

/** Callers choose the options, so only this many modes are kept for those to come. */
const MAX_MODES = 100;

/** Without the options that are off, in a fixed order, and sharing no list with the caller. */
function normalize(options: ModeOptions): ModeOptions {
  const result: Dict = {};
  for (const name of Object.keys(options).sort()) {
    const value = (options as Dict)[name];
    if (value) result[name] = isArray(value) ? [...value] : value;
  }
  return result;
}

/** Gives the function that finds a mode. Equal options give the same one, so all share its steps. */
export function modesOver(classes: ClassSource): (options: ModeOptions) => Mode {
  // A naming function has no text to go into a key, and may be collected with all its modes.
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
