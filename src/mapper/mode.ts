import { planOf } from '../metadata/plan.js';
import { cached, classOf } from '../support/objects.js';
import type { Mode, ModeOptions } from '../types/converter.js';
import { compileLoop } from './compile.js';
import { modelOf } from './model.js';

function makeMode(options: ModeOptions): Mode {
  const cache = new WeakMap<object, unknown>();
  let plain: Mode | undefined;
  const mode: Mode = {
    ...options,
    roots: new WeakMap(),
    with: (changes) => modeOf({ ...options, ...changes }),
    get plain() {
      return (plain ??= mode.with({ byKey: false, eager: false, trial: false }));
    },
    cached: <T>(key: object, make: () => T) => cached(cache, key, make) as T,
    model(target) {
      const plan = planOf(target);
      return mode.cached(plan, () => modelOf(plan, mode));
    },
    modelOf(value) {
      const target = classOf(value);
      return typeof target === 'function' && planOf(target).mapped ? mode.model(target) : undefined;
    },
    loop: (element, inline, walk) =>
      (options.compile && compileLoop(element, inline, walk)) || walk,
  };
  return mode;
}

const modes = new WeakMap<object, Map<string, Mode>>();

/** Equal options give the same mode, so that every mapper and call shares its steps. */
export function modeOf(options: ModeOptions): Mode {
  const {
    naming,
    unknownKeys = 'ignore',
    groups = [],
    coerce,
    lossless,
    compile,
    whitelist,
    byKey,
    eager,
    trial,
  } = options;
  const flags = [coerce, lossless, compile, whitelist, byKey, eager, trial]
    .map((flag) => +!!flag)
    .join('');
  const key = flags + unknownKeys + (groups.length > 0 ? JSON.stringify(groups) : '');
  return cached(
    cached(modes, naming ?? modes, () => new Map<string, Mode>()),
    key,
    () => makeMode({ ...options, groups: groups.length > 0 ? [...groups] : undefined }),
  );
}
