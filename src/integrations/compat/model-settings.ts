import type { ClassTransformOptions } from 'class-transformer';
import type { ValidatorOptions } from 'class-validator';
import { defaults, type Settings, settingsOf } from '../../calls/settings.js';
import type { MapperOptions } from '../../catalog/catalog.js';
import type { ModeOptions } from '../../engine/mode-options.js';
import { EVERY_GROUP, type RuleGroups, UNGROUPED } from '../../features/rules/rules.js';
import { cached } from '../../support/cache.js';
import { RecentLists } from './caches.js';
import { exposureOf, isNarrowing } from './exposure.js';

// What the options of class-transformer and class-validator mean for a model.

/** class-transformer's options choose the fields, and whether they are coerced. */
export function fieldSettings(options: ClassTransformOptions, own?: MapperOptions): Settings {
  const { groups } = options;
  // class-transformer takes any truthy value.
  const coerce = options.enableImplicitConversion ? true : undefined;
  const settings =
    groups || coerce || own ? settingsOf(defaults, { groups, coerce, ...own }) : defaults;
  const exposure = exposureOf(options);
  return exposure ? withMode(settings, { exposure }) : settings;
}

/** The same for writing. Options that hide properties also hide those that a subclass adds. */
export function writingSettings(options: ClassTransformOptions, own?: MapperOptions): Settings {
  return withMode(fieldSettings(options, own), isNarrowing(options) ? EXACTLY : AS_USUAL);
}

const AS_USUAL = { passesPromises: true };
const EXACTLY = { passesPromises: true, exact: true };

/** class-validator's options choose the rules. */
export const ruleSettings = (options: ValidatorOptions = {}, base = defaults): Settings =>
  withMode(base, { chosenRules: ruleGroupsOf(options) });

function ruleGroupsOf({ groups, strictGroups }: ValidatorOptions): RuleGroups {
  if (groups?.length) return groups;
  return strictGroups ? UNGROUPED : EVERY_GROUP;
}

const recent = new RecentLists<Settings>();

/** For the options that `Mapper` does not offer. */
function withMode(base: Settings, changes: ModeOptions): Settings {
  const text = JSON.stringify(changes);
  return cached(recent, [base, text], () => {
    // A mode lasts, so it must share no list with the caller.
    const mode = base.mode.with(JSON.parse(text) as ModeOptions);
    return { ...base, mode, spare: undefined, extras: undefined };
  });
}
