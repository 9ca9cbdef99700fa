import { type Constants, quoted } from '../../engine/fast/generate.js';
import { type RuleTest, runTest } from './rule-plan.js';
import { sureTestOf } from './sure-tests.js';

/** Whose property a rule is on. */
export interface RuleSite {
  className: string;
  key: string;
}

/**
 * The code for a test's answer on `x`, which is a property of the expression `object`. Each validator is
 * called from a place of its own, so that the engine can inline it.
 */
export function answerCode(
  test: RuleTest,
  site: RuleSite,
  object: string,
  code: Constants,
): string {
  const { rule, constraint } = test;
  const about = `targetName: ${quoted(site.className)}, property: ${quoted(site.key)}`;
  const args = `{ ${about}, object: ${object}, value: x, constraints: ${code.use(rule)}.constraints }`;
  const call = rule.each
    ? `${code.use(runTest)}(${code.use(test)}, ${args})`
    : `${code.use(constraint)}.instance.validate(x, ${args})`;
  const sure = sureTestOf(test, code);
  return sure ? `(${sure}) || ${call}` : call;
}
