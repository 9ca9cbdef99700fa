import type { Mode } from '../../engine/converter.js';
import { FAIL, type Run } from '../../engine/run.js';
import { cached } from '../../support/cache.js';
import { type Dict, get, isObject } from '../../support/objects.js';
import { idTypeOf, type Reference } from './reference.js';

/** Objects by their ids, for each class and property that some reference names. */
export class IdIndex {
  private readonly tables = new Map<Reference, Map<unknown, object>>();
  /** One reference for each table. */
  private readonly distinct: Reference[] = [];

  constructor(
    references: Reference[],
    private readonly run: Run,
    private readonly mode: Mode,
  ) {
    for (const reference of references) {
      const twin = this.distinct.find(
        ({ target, by }) => target === reference.target && by === reference.by,
      );
      if (!twin) this.distinct.push(reference);
      this.tables.set(reference, twin ? this.tables.get(twin)! : new Map<unknown, object>());
    }
  }

  get(reference: Reference, id: unknown): object | undefined {
    return this.tables.get(reference)?.get(this.keyOf(reference, id));
  }

  /** Gives the reference by whose id another object came first, if there is one. */
  add(self: Dict, depth: number): Reference | undefined {
    let doubled: Reference | undefined;
    for (const reference of this.distinct) {
      if (!(self instanceof reference.target)) continue;
      const id = this.run.attempt(depth, 'coercion', () => get(self, reference.by));
      if (id == null || id === FAIL) continue;
      const first = cached(this.tables.get(reference)!, this.keyOf(reference, id), () => self);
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
