import type { Mode } from '../../engine/converter.js';
import { FAIL, type Run } from '../../engine/run.js';
import { cached } from '../../support/cache.js';
import { type Dict, get, isObject } from '../../support/objects.js';
import { idTypeOf, type Reference } from './reference.js';

/** Objects by their ids, for each class and property that some reference names. */
export class IdIndex {
  /** References that name the same class and property share the first one's table. */
  private readonly tables = new Map<Reference, Map<unknown, object>>();

  constructor(
    references: Reference[],
    private readonly run: Run,
    private readonly mode: Mode,
  ) {
    for (const reference of references) {
      if (!this.tableOf(reference)) this.tables.set(reference, new Map());
    }
  }

  get(reference: Reference, id: unknown): object | undefined {
    return this.tableOf(reference)?.get(this.keyOf(reference, id));
  }

  private tableOf({ target, by }: Reference): Map<unknown, object> | undefined {
    for (const [other, table] of this.tables)
      if (other.target === target && other.by === by) return table;
    return undefined;
  }

  /** Gives the reference by whose id another object came first, if there is one. */
  add(self: Dict, depth: number): Reference | undefined {
    let doubled: Reference | undefined;
    for (const [reference, table] of this.tables) {
      if (!(self instanceof reference.target)) continue;
      const id = this.run.attempt(depth, 'coercion', () => get(self, reference.by));
      if (id == null || id === FAIL) continue;
      const first = cached(table, this.keyOf(reference, id), () => self);
      if (first !== self) doubled = reference;
    }
    return doubled;
  }

  /** Ids that are objects, such as dates, are equal if their JSON is. */
  private keyOf(reference: Reference, id: unknown): unknown {
    if (!isObject(id)) return id;
    const { mode, run } = this;
    const deflate = mode.cached(reference, () => idTypeOf(reference, mode).deflater({ mode }));
    return JSON.stringify(run.trial(() => deflate(id, run, 0)).result);
  }
}
