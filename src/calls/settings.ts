import type { MapperOptions } from '../catalog/catalog.js';
import { problemsAt } from '../catalog/check-options.js';
import type { Option, OptionTable } from '../catalog/option.js';
import { optionsWhere } from '../catalog/tables.js';
import type { Mode } from '../engine/converter.js';
import type { ModeOptions } from '../engine/mode-options.js';
import type { Run, RunSettings } from '../engine/run.js';
import { services } from '../engine/services.js';
import { modeOf } from '../metadata/class-type.js';
import { missingFeatures } from '../metadata/feature.js';
import { formatIssue, refuse } from '../support/errors.js';
import { namingOf } from '../support/naming.js';
import type { Dict } from '../support/objects.js';

/** The options of a mapper or a call, resolved. */
export interface Settings extends RunSettings {
  readonly mode: Mode;
  /** A run that ended clean. Making one costs as much as mapping a small object. */
  spare: Run | undefined;
}

export const defaults: Settings = {
  mode: modeOf({ compile: true }),
  context: undefined,
  onWarning: (issue) => console.warn(formatIssue(issue)),
  messages: undefined,
  maxDepth: 500,
  maxIssues: 100,
  maxBytes: 256 * 2 ** 20,
  spare: undefined,
  extras: undefined,
};

/** `base`, overridden by each option that is not undefined. `own` has a call's own options. */
export function settingsOf(
  base: Settings,
  options: MapperOptions | undefined,
  own?: OptionTable,
): Settings {
  if (!options) return base;
  return services.recentSettings?.(override, base, options, own) ?? override(base, options, own);
}

function override(base: Settings, options: MapperOptions, own: OptionTable | undefined): Settings {
  refuse(
    'The call',
    [...problemsAt('call', options, own), ...missingFeatures('call', options)],
    'made',
  );
  const lasting: ModeOptions = givenIn(options, undefined);
  if (options.naming) lasting.naming = namingOf(options.naming);
  const mode = base.mode.with(lasting).during(givenIn(options, 'input'));
  return { ...base, ...givenIn(options, 'run'), mode, spare: undefined, extras: undefined };
}

/** The options that are given, of those that last this long. */
function givenIn(options: MapperOptions, lasts: Option['lasts']): Dict {
  const names = optionsWhere('call', (option) => option.lasts === lasts);
  const entries = names.map((name) => [name, (options as Dict)[name]] as const);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
