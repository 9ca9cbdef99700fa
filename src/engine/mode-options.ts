import type { MapperOptions } from '../catalog/catalog.js';
import type { RunOptions } from '../catalog/core-options.js';
import type { KeyPath } from '../support/key-paths.js';

/**
 * The options that shape steps: the caller's, and every internal one. Steps are made once for each mode,
 * and never look at options again. An internal option must be JSON, since it is part of the mode's cache key.
 */
export interface ModeOptions extends Omit<MapperOptions, keyof RunOptions | 'naming'> {
  /** The caller's `naming`, as a function. */
  naming?: (key: string) => string;

  // What the call is given.

  /** Keys are property names, and not JSON keys, as in `create` and `toProps`. */
  byKey?: boolean;
  /** The values come from the program, so they may set a field that input may not. */
  trusted?: boolean;
  /** Null counts as absent, in a field that may be absent and is not nullable. For language models. */
  nullIsAbsent?: boolean;

  // Where the class lies.

  /** The prefix of each key of a flattened class. */
  keyPrefix?: string;
  /** The class is flattened into one whose keys are read in any letter case. */
  ownerIgnoresCase?: boolean;
  /** The keys of the class's object that hold the tags of the unions around it. */
  takenKeys?: readonly KeyPath[];
  /** The class lies within a partial class, so its instances may later be applied as a patch. */
  inUpdate?: boolean;
  /** For a transparent class: whether standard coercions are on where it is used, if the call differs. */
  placeCoerces?: 'yes' | 'no';

  // Why it is inflated.

  /** A union is trying its members, so one value may be converted more than once. */
  trial?: boolean;
  /** The result is thrown away: all that counts is whether the value fits. */
  dryRun?: boolean;

  // Why it is deflated.

  /** For `toProps`: dates, bigints and bytes are left as they are. */
  asProps?: boolean;
  /** The result is only compared, so it includes every field that some call may read or write. */
  snapshot?: boolean;
  /** Deflating serves to validate a value, so `t.refine` tests it too. */
  validates?: boolean;
  /** A field that equals its default, or is null, is written even under `omitDefaults` or `omitNull`. */
  keepsDefaults?: boolean;
  /** The result shares no object with the value. */
  copies?: boolean;

  // For the client.

  /** The value is part of a request. It has no `replyOnly` field, and an update has only what it was given. */
  isRequest?: boolean;
  /** The lower-case names of the headers that a request has, whether or not its call gives them. */
  suppliedHeaders?: readonly string[];
  /** The input is a reply: null counts as absent in an optional field that is not nullable. */
  isReply?: boolean;
  /** In a reply, other nulls, missing keys and broken rules are warnings, and not issues. */
  tolerant?: boolean;

  // For other libraries.

  /** The groups of rules to run, as another library's options chose them. It wins over `ruleGroups`. */
  chosenRules?: readonly string[] | 'ungrouped' | 'every group';
  /** class-transformer's options that leave properties out. */
  exposure?: {
    strategy?: 'excludeAll' | 'exposeAll';
    excludeExtraneousValues?: boolean;
    excludePrefixes?: string[];
  };
  /** A promise from an output `@Transform` stays in the result, as under class-transformer. */
  passesPromises?: boolean;
  /** For an OpenAPI schema, which serves both ways: the input's schema has the fields that are only written, too. */
  bothWays?: boolean;
}
