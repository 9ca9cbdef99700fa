import { namingOf } from '../metadata/naming.js';
import { type KeyOptions, MAPPER_OPTIONS, optionProblems } from '../metadata/options.js';
import { formatIssue, type Issue, refuse } from '../support/errors.js';
import type { Settings } from '../types/run.js';
import { modeOf } from './mode.js';

export interface MapperOptions extends KeyOptions {
  /** Instances remember their JSON, and write back unchanged whatever the program did not change. */
  lossless?: boolean;
  /** Also map the fields, and run the rules, of these groups. */
  groups?: readonly string[];
  /** As class-validator's: a field with none of embody's decorators is read only if it has a rule. */
  whitelist?: boolean;
  /** Handed to coercions as `ctx.context`. */
  context?: unknown;
  /** `false` never calls `new Function`. */
  compile?: boolean;
  /** Told of each unknown key under `unknownKeys: 'warn'`. The default is `console.warn`. */
  onWarning?: (issue: Issue) => void;
  /** How deep arrays and objects may nest. The default is 500. */
  maxDepth?: number;
  /** How many issues are gathered before giving up. The default is 100. */
  maxIssues?: number;
  /** How long JSON text may be. The default is 256 MiB. */
  maxBytes?: number;
}

export const defaults: Settings = {
  mode: modeOf({ compile: true }),
  context: undefined,
  onWarning: (issue) => console.warn(formatIssue(issue)),
  maxDepth: 500,
  maxIssues: 100,
  maxBytes: 256 * 2 ** 20,
  spare: undefined,
};

/** `base`, overridden by each option that is not undefined. `extra` names a method's own options. */
export const settingsOf = (base: Settings, options: MapperOptions | undefined, extra = '') =>
  options ? override(base, options, extra) : base;

function override(base: Settings, options: MapperOptions, extra: string): Settings {
  refuse('The call', optionProblems(options, MAPPER_OPTIONS + extra), 'made');
  const { mode } = base;
  const {
    unknownKeys = mode.unknownKeys,
    coerce = mode.coerce,
    lossless = mode.lossless,
    groups = mode.groups,
    compile = mode.compile,
    whitelist = mode.whitelist,
  } = options;
  const naming = namingOf(options.naming) ?? mode.naming;
  const {
    context = base.context,
    onWarning = base.onWarning,
    maxDepth = base.maxDepth,
    maxIssues = base.maxIssues,
    maxBytes = base.maxBytes,
  } = options;
  return {
    mode: modeOf({ naming, unknownKeys, coerce, lossless, groups, compile, whitelist }),
    context,
    onWarning,
    maxDepth,
    maxIssues,
    maxBytes,
    spare: undefined,
  };
}
