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

// Without this feature, the rule guard refuses every class that these would bear on.

const field: OptionTable<RuleFieldOptions> = {
  rules: { check: mustBeArray, standsAlone: true, undescribed: true },
};

const call: OptionTable<RuleCallOptions> = {
  ruleGroups: { check: mustBeArray, standsAlone: true },
  whitelist: { check: mustBeBoolean, standsAlone: true },
};

export const ruleOptions = { field, call };
