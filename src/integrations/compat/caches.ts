import { define } from '../../support/objects.js';

function isSameList(a: readonly unknown[], b: readonly unknown[]): boolean {
  if (a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return false;
  return true;
}

const LIMIT = 24;

/** A cache keyed by lists. Callers choose the keys, so it keeps only the latest few. */
export class RecentLists<Value> {
  private entries: { list: readonly unknown[]; value: Value }[] = [];

  get(list: readonly unknown[]): Value | undefined {
    for (const entry of this.entries) if (isSameList(entry.list, list)) return entry.value;
    return undefined;
  }

  set(list: readonly unknown[], value: Value): void {
    if (this.entries.unshift({ list, value }) > LIMIT) this.entries.pop();
  }

  clear(): void {
    this.entries = [];
  }
}

/**
 * Clears `cache` whenever a library's metadata changes. Neither library tells of that, and
 * `@nestjs/mapped-types` writes straight into their tables, so the tables are watched too.
 */
export function clearOnChange(storage: object, cache: { clear(): void }): void {
  const adders = Object.getOwnPropertyNames(Object.getPrototypeOf(storage)).filter((name) =>
    name.startsWith('add'),
  );
  const watch = (object: object, method: string) => {
    const original = Reflect.get(object, method) as (...args: unknown[]) => unknown;
    define(object, method, (...args: unknown[]) => {
      cache.clear();
      return original.apply(object, args);
    });
  };
  for (const method of adders) watch(storage, method);
  for (const [name, table] of Object.entries(storage) as [string, object][]) {
    if (!name.endsWith('Metadatas') || !('set' in table)) continue;
    for (const method of ['set', 'delete', 'clear']) watch(table, method);
  }
}
