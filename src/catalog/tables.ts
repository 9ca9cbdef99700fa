import { CATALOG, type FeatureName } from './catalog.js';
import { coreOptions } from './core-options.js';
import type { FeatureOptions, Option, OptionSite } from './option.js';

/** An option, with the feature that it cannot do without. */
export interface ListedOption extends Option {
  needs?: FeatureName;
}

function tableFor(site: OptionSite): Record<string, ListedOption> {
  const table: Record<string, ListedOption> = { ...coreOptions[site] };
  for (const [feature, options] of Object.entries<FeatureOptions>(CATALOG)) {
    for (const [name, option] of Object.entries(options[site] ?? {})) {
      table[name] = option.standsAlone ? option : { ...option, needs: feature as FeatureName };
    }
  }
  return table;
}

/** Every option, by where it is given. */
export const OPTIONS = {
  field: tableFor('field'),
  model: tableFor('model'),
  call: tableFor('call'),
};

/** The names of the options at a site that pass `test`. */
export const optionsWhere = (site: OptionSite, test: (option: Option) => unknown): string[] =>
  Object.keys(OPTIONS[site]).filter((name) => test(OPTIONS[site][name]!));
