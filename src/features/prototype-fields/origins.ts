import type { Mode } from '../../engine/converter.js';
import { runExtra, type RunSettings } from '../../engine/run.js';
import { define } from '../../support/objects.js';
import type { Phase, State } from '../managed/state.js';

/** The mode, settings and phase of an instance. Instances made in the same way share one. */
export class Origin {
  declare readonly getState: () => Omit<State, 'self'>;

  // The state is not enumerable, so that deep equality ignores it, and is behind a function, so that
  // no reactive Proxy wraps it.
  constructor(mode: Mode, settings: RunSettings, phase: Phase) {
    const facts = { mode, settings, phase };
    define(this, 'getState', () => facts);
  }
}

type Origins = Record<Phase, Origin> & { mode: Mode };

const originCache = runExtra<Origins>();

/** Returns the shared `Origin` for these options and this phase. Cached on the settings. */
export function originOf(mode: Mode, settings: RunSettings, phase: Phase): Origin {
  const known = originCache.get(settings);
  const origins = known?.mode === mode ? known : makeOrigins(mode, settings);
  if (phase === 'building') return origins.building;
  return phase === 'built' ? origins.built : origins.constructed;
}

/** Makes an `Origin` for each phase, and caches them on the settings. */
function makeOrigins(mode: Mode, settings: RunSettings): Origins {
  const make = (phase: Phase) => new Origin(mode, settings, phase);
  const origins = {
    mode,
    building: make('building'),
    built: make('built'),
    constructed: make('constructed'),
  };
  originCache.set(settings, origins);
  return origins;
}
