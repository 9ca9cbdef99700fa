import { mustBeArray, mustBeBoolean, type OptionTable } from '../../catalog/option.js';

export interface RuleFieldOptions {
  /** class-validator decorators, as in `[IsEmail()]`. */
  rules?: readonly ((target: object, key: string) => void)[];
}

export interface RuleModelOptions {
  /**
   * As class-validator's: a field with none of embody's decorators is read only if it has a rule. It
   * holds if either the class or the call asks for it.
   */
  whitelist?: boolean;
}

export interface RuleCallOptions extends RuleModelOptions {
  /** The groups of rules to run, apart from the groups of fields. `[]` runs every rule. */
  ruleGroups?: readonly string[];
}

// These options need no check for the feature: without it, the rule guard refuses a class with rules.

const field: OptionTable<RuleFieldOptions> = {
  rules: { check: mustBeArray, standsAlone: true, undescribed: true },
};

const model: OptionTable<RuleModelOptions> = {
  whitelist: { check: mustBeBoolean, standsAlone: true },
};

const call: OptionTable<RuleCallOptions> = {
  ruleGroups: { check: mustBeArray, standsAlone: true },
  ...model,
};

export const ruleOptions = { field, model, call };
