import type { Mode } from '../../engine/converter.js';
import { runExtra, type RunSettings } from '../../engine/run.js';
import { define } from '../../support/objects.js';
import type { Phase, State } from '../managed/state.js';

/** How an instance was made. One of these serves every instance that was made in the same way. */
export class Origin {
  declare readonly facts: () => Omit<State, 'self'>;

  // Hidden, so that equal instances are equal, and in a function, so that no Proxy wraps them.
  constructor(mode: Mode, settings: RunSettings, phase: Phase) {
    const facts = { mode, settings, phase };
    define(this, 'facts', () => facts);
  }
}

type Origins = Record<Phase, Origin> & { mode: Mode };

const kept = runExtra<Origins>();

export function originOf(mode: Mode, settings: RunSettings, phase: Phase): Origin {
  const known = kept.get(settings);
  const origins = known?.mode === mode ? known : makeOrigins(mode, settings);
  if (phase === 'building') return origins.building;
  return phase === 'built' ? origins.built : origins.constructed;
}

function makeOrigins(mode: Mode, settings: RunSettings): Origins {
  const make = (phase: Phase) => new Origin(mode, settings, phase);
  const origins = {
    mode,
    building: make('building'),
    built: make('built'),
    constructed: make('constructed'),
  };
  kept.set(settings, origins);
  return origins;
}
