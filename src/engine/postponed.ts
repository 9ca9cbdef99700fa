import type { Path } from '../support/errors.js';
import type { Class } from '../support/objects.js';
import { type Run, runExtra, type Task } from './run.js';

/** Set on a run that links references. It takes over, and gives true for, work that must wait for that. */
export const postponer =
  /* @__PURE__ */ runExtra<(target: Class, depth: number, work: () => void) => boolean>();

/** Does `work` on an instance of `target` now, or after references are linked. */
export function nowOrWhenLinked(run: Run, target: Class, depth: number, work: () => void): void {
  if (!postponer.get(run)?.(target, depth, work)) work();
}

/** Work that a feature does later in a call. As a task, it is dropped with a union's failed member. */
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

  perform(): void {}

  /** Does the work, at the place in the document where it was postponed. */
  resume(): void {
    const { run } = this;
    const { secret } = run;
    run.enter(0, this.path);
    run.secret = this.secret;
    this.work();
    run.secret = secret;
  }
}
