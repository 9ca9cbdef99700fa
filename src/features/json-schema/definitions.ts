import { type Dict, get, put } from '../../support/objects.js';
import { same } from '../../support/same.js';

/** A table of definitions, and its place in the document that will hold it. */
export interface DefinitionsTable {
  /** What a `$ref` has before a definition's name, as in `'#/components/schemas'`. */
  at: string;
  /** Gets the definitions. What it already holds is used where it is equal, and never changed. */
  into: Record<string, unknown>;
}

/** The definitions of one call. They reach the table only once the whole schema is written. */
export class Definitions {
  private readonly names = new Map<object, string>();
  private readonly drafts = new Map<string, Dict>();
  /** How many names each definition has found to be taken. */
  private readonly misses = new Map<object, number>();

  /** `suffix` makes a second name for a definition, before numbers do. */
  constructor(
    private readonly table: DefinitionsTable,
    private readonly suffix?: string,
  ) {}

  /** A reference to what `make` gives, which is defined once for each `key`. */
  refer(key: object, title: string, make: () => Dict): Dict {
    while (!this.names.has(key)) {
      const misses = this.misses.get(key) ?? 0;
      if (!this.claim(key, this.nameAfter(misses, title), make)) this.misses.set(key, misses + 1);
    }
    return { $ref: `${this.table.at.replace(/\/$/, '')}/${this.names.get(key)}` };
  }

  commit(): void {
    const { into } = this.table;
    for (const [name, schema] of this.drafts) {
      if (get(into, name) === undefined) put(into, name, schema);
    }
  }

  private nameAfter(misses: number, title: string): string {
    const stem = title.replace(/[^\w.-]/g, '_');
    if (misses === 0) return stem;
    if (!this.suffix) return stem + (misses + 1);
    return stem + (misses === 1 ? this.suffix : misses);
  }

  /** False if the name means something else. */
  private claim(key: object, name: string, make: () => Dict): boolean {
    if (this.drafts.has(name)) return false;
    const mark = this.names.size;
    // Taken first, since what it holds may refer to it, or want the same name.
    this.names.set(key, name);
    this.drafts.set(name, {});
    const schema = make();
    this.drafts.set(name, schema);
    const present = get(this.table.into, name);
    if (present === undefined || same(present, schema)) return true;

    // What was written meanwhile may refer to the name.
    for (const [later, itsName] of [...this.names].slice(mark)) {
      this.names.delete(later);
      this.drafts.delete(itsName);
    }
    return false;
  }
}
