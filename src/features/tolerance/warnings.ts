import type { Outcome, Run, Task } from '../../engine/run.js';
import type { Issue } from '../../support/errors.js';
import { withoutHint } from '../../support/hints.js';
import { worded } from '../../support/wording.js';

/** A fault that `onWarning` is told of when the call ends, unless its value is dropped before that. */
export class Warning implements Task {
  constructor(
    readonly excused: Issue,
    private readonly run: Run,
  ) {}

  perform(): void {
    const { onWarning, messages } = this.run.settings;
    onWarning(worded(withoutHint(this.excused), messages));
  }
}

/** Reports these issues as warnings. */
export function warnOf(issues: Issue[], run: Run): void {
  for (const issue of issues) run.tasks.push(new Warning(issue, run));
}

/** True if a step has refused just the value at `depth`, because its type takes no null. */
export const refusesNull = ({ issues }: Outcome, depth: number): boolean =>
  issues.length > 0 && issues.every(({ code, path }) => code === 'type' && path.length === depth);

/** class-validator's rules for the kind of a value, which in a DTO stand for its type. */
const KIND_RULES = /^(?:is(?:String|Number|Int|Boolean|Date|Array|Object)|nestedValidation)$/;

/** True for a broken rule or refinement that `tolerant` may pass as a warning. */
function isExcusable({ details, rule = '' }: Issue): boolean {
  const { reason, received } = details ?? {};
  if (reason !== 'rule') return reason === 'refine';
  return !KIND_RULES.test(rule) || received === 'null' || received === 'undefined';
}

/** Runs `work`, and turns the broken rules that it reports into warnings. False if any issue is left. */
export function excuseRules(run: Run, work: () => unknown): boolean {
  const { issues, tasks } = run.trial(work);
  const left = issues.filter((issue) => !isExcusable(issue));
  warnOf(issues.filter(isExcusable), run);
  run.accept({
    result: undefined,
    issues: left,
    tasks: tasks.map((task) => excuseLaterIssue(task, run)),
  });
  return left.length === 0;
}

/** Wraps the task of an asynchronous rule, so that it gives a warning in place of its issue. */
function excuseLaterIssue(task: Task, run: Run): Task {
  if (!task.laterIssue) return task;
  let warning: Warning | undefined;
  const laterIssue = task.laterIssue.then((issue) => {
    warning = issue && new Warning(issue, run);
    return undefined;
  });
  // A call that ends early no longer waits for this.
  laterIssue.catch(() => {});
  return { laterIssue, perform: () => warning?.perform() };
}
