import { type Feature, hasFeature } from '../../metadata/feature.js';
import { validatorStorage } from './storage.js';

/** For an entry point that cannot run class-validator's rules, and must not pass over them in silence. */
export const ruleGuard = (remedy: string): Feature => ({
  name: 'rule guard',
  plan({ target, declarations, problems }) {
    if (hasFeature('dto')) return;
    const hasRules =
      [...declarations.values()].some(({ rules }) => rules) ||
      validatorStorage()?.getTargetValidationMetadatas(target, '', false, false, undefined).length;
    if (hasRules) problems.push(`it has class-validator rules. ${remedy}`);
  },
});
