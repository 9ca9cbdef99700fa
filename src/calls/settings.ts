import type { Mode, ModeOptions } from '../engine/converter.js';
import type { Run, RunSettings } from '../engine/run.js';
import { modeOf } from '../metadata/class-type.js';
import { namingOf } from '../metadata/naming.js';
import {
  CALL_OPTIONS,
  missingFeatures,
  MODE_OPTIONS,
  optionProblems,
} from '../metadata/option-checks.js';
import type { MapperOptions } from '../metadata/options.js';
import { formatIssue, refuse } from '../support/errors.js';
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
  maxDepth: 500,
  maxIssues: 100,
  maxBytes: 256 * 2 ** 20,
  spare: undefined,
  extras: undefined,
};

/** `base`, overridden by each option that is not undefined. `own` names a call's own options. */
export const settingsOf = (
  base: Settings,
  options: MapperOptions | undefined,
  own?: readonly string[],
): Settings => (options ? resolveOptions(base, options, own) : base);

export type OptionResolver = typeof override;

let resolveOptions: OptionResolver = override;

/** Lets a cache stand in front, which a small bundle can do without. */
export function wrapOptionResolver(wrap: (resolve: OptionResolver) => OptionResolver): void {
  resolveOptions = wrap(resolveOptions);
}

function override(base: Settings, options: MapperOptions, own: readonly string[] = []): Settings {
  const problems = optionProblems(options, [...CALL_OPTIONS, ...own]);
  refuse('The call', [...problems, ...missingFeatures(options)], 'made');
  const changes: ModeOptions = {};
  for (const name of MODE_OPTIONS) {
    if (options[name] !== undefined) (changes as Dict)[name] = options[name];
  }
  if (options.naming) changes.naming = namingOf(options.naming);
  const {
    context = base.context,
    onWarning = base.onWarning,
    maxDepth = base.maxDepth,
    maxIssues = base.maxIssues,
    maxBytes = base.maxBytes,
  } = options;
  const mode = base.mode.with({ ...changes, context: undefined });
  return {
    mode,
    context,
    onWarning,
    maxDepth,
    maxIssues,
    maxBytes,
    spare: undefined,
    extras: undefined,
  };
}
