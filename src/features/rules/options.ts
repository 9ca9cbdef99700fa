import { mustBeArray, mustBeBoolean, type OptionTable } from '../../catalog/option.js';

export interface RuleFieldOptions {
  /** class-validator decorators, as in `[IsEmail()]`. */
  rules?: readonly ((target: object, key: string) => void)[];
}

export interface RuleCallOptions {
  /** The groups of rules to run, apart from the groups of fields. `[]` runs every rule. */
  ruleGroups?: readonly string[];
  /** As class-validator's: a field with none of embody's decorators is read only if it has a rule. */
  whitelist?: boolean;
}

// These options need no check for the feature: without it, the rule guard refuses a class with rules.

const field: OptionTable<RuleFieldOptions> = {
  rules: { check: mustBeArray, standsAlone: true, undescribed: true },
};

const call: OptionTable<RuleCallOptions> = {
  ruleGroups: { check: mustBeArray, standsAlone: true },
  whitelist: { check: mustBeBoolean, standsAlone: true },
};

export const ruleOptions = { field, call };
