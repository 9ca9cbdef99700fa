import { type Dict, get, put } from '../../support/objects.js';
import { same } from '../../support/same.js';

/** A table of definitions, and its place in the document that will hold it. */
export interface DefinitionsTable {
  /** What a `$ref` has before a definition's name, as in `'#/components/schemas'`. */
  at: string;
  /** Receives the definitions. An existing one is reused if it is equal, and is never changed. */
  into: Record<string, unknown>;
}

/** Collects the definitions of one call. They reach the table only on `commit`. */
export class Definitions {
  private readonly names = new Map<object, string>();
  private readonly drafts = new Map<string, Dict>();
  /** How many names each definition has tried and found taken. */
  private readonly misses = new Map<object, number>();

  /** If a name is taken, `suffix` is appended to it. If that is taken too, a number is. */
  constructor(
    private readonly table: DefinitionsTable,
    private readonly suffix?: string,
  ) {}

  /** Returns a `$ref` to the schema that `make` returns, which is defined once for each `key`. */
  refer(key: object, title: string, make: () => Dict): Dict {
    while (!this.names.has(key)) {
      const misses = this.misses.get(key) ?? 0;
      if (!this.tryDefine(key, this.candidateName(misses, title), make))
        this.misses.set(key, misses + 1);
    }
    return { $ref: `${this.table.at.replace(/\/$/, '')}/${this.names.get(key)}` };
  }

  /** Adds the new definitions to the table. */
  commit(): void {
    const { into } = this.table;
    for (const [name, schema] of this.drafts) {
      if (get(into, name) === undefined) put(into, name, schema);
    }
  }

  /** Returns the name to try after `misses` others were taken. */
  private candidateName(misses: number, title: string): string {
    const stem = title.replace(/[^\w.-]/g, '_');
    if (misses === 0) return stem;
    if (!this.suffix) return stem + (misses + 1);
    return stem + (misses === 1 ? this.suffix : misses);
  }

  /** Defines the schema under `name`. Returns false if a different schema has that name. */
  private tryDefine(key: object, name: string, make: () => Dict): boolean {
    if (this.drafts.has(name)) return false;
    const mark = this.names.size;
    // Reserve the name first, since a nested schema may refer to it, or want the same name.
    this.names.set(key, name);
    this.drafts.set(name, {});
    const schema = make();
    this.drafts.set(name, schema);
    const present = get(this.table.into, name);
    if (present === undefined || same(present, schema)) return true;

    // Roll back the definitions made since, which may refer to the name.
    for (const [later, itsName] of [...this.names].slice(mark)) {
      this.names.delete(later);
      this.drafts.delete(itsName);
    }
    return false;
  }
}
