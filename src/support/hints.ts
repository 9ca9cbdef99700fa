import { type Issue, issueWith } from './errors.js';
import { define } from './objects.js';

/** Advice for the programmer, which whoever sent the data can do nothing with. */
export interface Hint {
  readonly text: string;
  /** For text that only holds such advice: the same text without it. */
  readonly without?: string;
}

export const hint = (text: string, without?: string): Hint => ({ text, without });

/** What a message says after the fault itself: more about the data, a hint, or nothing. */
export type Remark = string | Hint | false | undefined;

const REPLACEMENT = Symbol('embody');

type Hinted = Issue & { [REPLACEMENT]?: Hint };

/** Notes on an issue the hint that its message holds. */
export function setHint(issue: Issue, given: Hint): void {
  if (given.without === undefined) define(issue, 'hint', given.text);
  else define(issue, REPLACEMENT, given);
}

/** The issue as a client may see it. */
export function withoutHint(issue: Hinted): Issue {
  const { message, hint: text, [REPLACEMENT]: replacement } = issue;
  if (replacement)
    return issueWith(issue, {
      message: message.replace(replacement.text, () => replacement.without!),
    });
  if (text === undefined) return issue;
  return issueWith(issue, {
    message: message.replace(`; ${text}`, '').replace(`, so ${text}`, ''),
  });
}
