import type { Converter } from '../engine/converter.js';
import { Run } from '../engine/run.js';
import { formatIssue, type Issue, issueWith } from '../support/errors.js';
import { clip } from '../support/excerpt.js';
import { hint, setHint, withoutHint } from '../support/hints.js';
import { same } from '../support/same.js';

/** A coercion's `From` that an object did not fit, and why. */
export interface Miss {
  from: Converter;
  issues: Issue[];
}

/** True if the issue says that a literal, such as a version, is another. */
const isWrongLiteral = ({ details }: Issue): boolean =>
  (details as { values?: unknown[] } | undefined)?.values?.length === 1;

const isMissing = ({ code }: Issue): boolean => code === 'missing';

/**
 * An object that was meant for a coercion, but has a fault, is refused by the type itself, for being
 * of the old shape. This adds the real fault to the first of the issues from `mark` on.
 */
export function noteNearMiss(misses: Miss[], run: Run, mark: number, hasSecrets: boolean): void {
  const own = run.issues.slice(mark);
  const isMeant = ({ issues }: Miss) =>
    !issues.some(isWrongLiteral) &&
    (own.some(isWrongLiteral) || (own.some(isMissing) && !issues.some(isMissing)));
  const meant = misses.find(isMeant);
  const isNew = ({ path }: Issue) => !own.some((issue) => same(issue.path, path));
  const fault = meant?.issues.find(isNew);
  if (!fault || run.isTooDeep) return;

  // The old shape may not know that a value is a secret.
  const shown = hasSecrets ? issueWith(fault, { message: 'the value was refused' }) : fault;
  const remark = (issue: Issue) => `as ${meant!.from.expected}, ${clip(formatIssue(issue), 200)}`;
  const first = withoutHint(own[0]!);
  const noted = issueWith(first, { message: `${first.message}; ${remark(shown)}` });
  setHint(noted, hint(remark(shown), remark(withoutHint(shown))));
  run.issues[mark] = noted;
}
