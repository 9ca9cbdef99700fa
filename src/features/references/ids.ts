import type { Mode } from '../../engine/converter.js';
import { FAIL, type Run } from '../../engine/run.js';
import { cached } from '../../support/cache.js';
import { type Dict, get, isObject } from '../../support/objects.js';
import { idTypeOf, type Reference } from './reference.js';

/** An index of objects by id, with a table for each class and id property that a reference uses. */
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
    return this.tableOf(reference)?.get(this.toMapKey(reference, id));
  }

  private tableOf({ target, by }: Reference): Map<unknown, object> | undefined {
    for (const [other, table] of this.tables)
      if (other.target === target && other.by === by) return table;
    return undefined;
  }

  /**
   * Indexes an object by each of its ids. If an earlier object has one of them, that object is
   * kept, and the reference for that id is returned.
   */
  add(self: Dict, depth: number): Reference | undefined {
    let doubled: Reference | undefined;
    for (const [reference, table] of this.tables) {
      if (!(self instanceof reference.target)) continue;
      const id = this.run.attempt(depth, 'coercion', () => get(self, reference.by));
      if (id == null || id === FAIL) continue;
      const first = cached(table, this.toMapKey(reference, id), () => self);
      if (first !== self) doubled = reference;
    }
    return doubled;
  }

  /**
   * Returns the Map key for an id. An id that is an object, such as a date, is keyed by its JSON.
   */
  private toMapKey(reference: Reference, id: unknown): unknown {
    if (!isObject(id)) return id;
    const { mode, run } = this;
    const deflate = mode.cached(reference, () => idTypeOf(reference, mode).deflater({ mode }));
    return JSON.stringify(run.trial(() => deflate(id, run, 0)).result);
  }
}
