import { FAIL, type Memo, type Outcome, type Run } from '../engine/run.js';
import { cached } from '../support/cache.js';

type Node = Map<unknown, unknown>;

/** What the members of a union have done so far, by path from where the outermost union stands. */
export class UnionMemo implements Memo {
  private root: Node | undefined;

  constructor(
    private readonly run: Run,
    private readonly start: number,
  ) {}

  once(keys: unknown[], depth: number, work: () => unknown): unknown {
    const { run } = this;
    let node = (this.root ??= new Map() as Node);
    for (const key of [...run.path.slice(this.start, depth), ...keys]) {
      node = cached(node, key, () => new Map()) as Node;
    }
    return run.accept(cached(node, FAIL, () => run.trial(work)) as Outcome);
  }
}
