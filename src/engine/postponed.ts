import type { Path } from '../support/errors.js';
import type { Run, Task } from './run.js';

/** Work that a feature does later in a call. As a task, it goes if a union's member is given up. */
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

  /** Does the work, at the place in the document where it was put off. */
  resume(): void {
    const { run } = this;
    const { secret } = run;
    run.enter(0, this.path);
    run.secret = this.secret;
    this.work();
    run.secret = secret;
  }
}
