import type { Path } from '../support/errors.js';
import type { Class } from '../support/objects.js';
import { type Run, runExtra, type Task } from './run.js';

/**
 * A callback that is set on a run that links references. It returns true if it has queued `work`
 * until after linking, and false if the work can be done now.
 */
export const postponer =
  /* @__PURE__ */ runExtra<(target: Class, depth: number, work: () => void) => boolean>();

/** Runs `work` now, or after references are linked if instances of `target` must wait for that. */
export function runNowOrWhenLinked(run: Run, target: Class, depth: number, work: () => void): void {
  if (!postponer.get(run)?.(target, depth, work)) work();
}

/**
 * Work that a feature does later in a call. It is a task so that it is dropped along with a union
 * member that fails.
 */
export class Postponed implements Task {
  private readonly path: Path;
  private readonly secret: boolean;

  constructor(
    private readonly run: Run,
    depth: number,
    private readonly work: () => void,
  ) {
    this.path = run.pathTo(depth);
    this.secret = run.secret;
  }

  /** Does nothing: the feature that postponed the work calls `resume`. */
  perform(): void {}

  /** Runs the work, with the path and the secrecy that the run had when it was postponed. */
  resume(): void {
    const { run } = this;
    const { secret } = run;
    run.enter(0, this.path);
    run.secret = this.secret;
    this.work();
    run.secret = secret;
  }
}
