import type { Run } from '../../engine/run.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { type Issue, makeIssue } from '../../support/errors.js';
import type { Dict } from '../../support/objects.js';
import { withOwnMessage } from '../../support/wording.js';
import { boundRules, setIssueRule } from './rules.js';

/**
 * Replaces a field's `type` or `missing` issue with one for each rule that has a custom message and
 * also rejects the value. Rules do not otherwise run on a value that fails its type, but a client
 * may rely on their messages.
 */
export function applyCustomMessages(
  field: BoundField,
  self: Dict,
  value: unknown,
  run: Run,
  depth: number,
  mark: number,
): void {
  const isAtField = ({ path, code, rule }: Issue, index: number) =>
    index >= mark &&
    !rule &&
    (code === 'type' || code === 'missing') &&
    path.length === depth &&
    path.every((key, at) => key === run.path[at]);
  const index = run.issues.findLastIndex(isAtField);
  const failures =
    index < 0 ? [] : (boundRules.get(field)?.ownMessages(self, value, run.secret) ?? []);
  if (failures.length === 0) return;
  const { path, code, details: ours } = run.issues[index]!;
  const reworded = failures.map(({ rule, message, details }) => {
    const issue = makeIssue([...path], code, message, { ...ours, ...details });
    return withOwnMessage(setIssueRule(issue, rule), message);
  });
  run.issues.splice(index, 1, ...reworded);
}
