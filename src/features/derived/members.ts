import { defaults } from '../../calls/settings.js';
import { isArgument } from '../../metadata/arguments.js';
import { backingOf, isComputed } from '../../metadata/backing.js';
import { bindClass } from '../../metadata/bind.js';
import { construct, sampleOf } from '../../metadata/construct.js';
import { planOf } from '../../metadata/make-plan.js';
import { lineage, optionsOf } from '../../metadata/store.js';
import { type Class, define, type Dict, get, put } from '../../support/objects.js';
import type { Part } from './part.js';

/** Returns a function that gives a new instance the source's initial values for the kept fields. */
export function initializerOf({ source, keeps, partial }: Part): (self: Dict) => void {
  let readers: PropertyReader[] | undefined;
  return (self) => {
    // Not before the first instance, since the source's types may name classes that come later.
    readers ??= partial ? [] : initialValueReaders(source).filter(({ key }) => keeps(key));
    if (readers.length === 0) return;
    const fresh = construct(planOf(source));
    for (const { key, read } of readers) put(self, key, read(fresh));
  };
}

interface PropertyReader {
  key: string;
  read(instance: Dict): unknown;
}

/** Returns a reader for each property that the source's constructor sets. None builds or inflates. */
function initialValueReaders(source: Class): PropertyReader[] {
  const { plan, fields } = bindClass(source, defaults.mode);
  const sample = sampleOf(plan);
  const stored = fields.filter(({ isSettable }) => isSettable);
  const others = Object.keys(sample).filter((key) => !plan.byKey.has(key));
  const readers = [
    ...stored.map(({ key, access }) => ({ key, read: (from: Dict) => access.given(from) })),
    ...others.map((key) => ({ key, read: (from: Dict) => get(from, key) })),
  ];
  // A function may be bound to the instance that it came from.
  return readers.filter(({ read }) => !['undefined', 'function'].includes(typeof read(sample)));
}

/** Copies methods, which builders and defaults may call, and the getters that are kept. */
export function copyMembers(target: Class, { source, keeps, partial }: Part): void {
  const prototype = target.prototype as object;
  for (const owner of lineage(source)) {
    const members = Object.getOwnPropertyDescriptors(owner.prototype);
    for (const [key, { value }] of Object.entries<{ value?: unknown }>(members)) {
      if (key !== 'constructor' && typeof value === 'function') define(prototype, key, value);
      const backing = backingOf(source.prototype as object, key);
      if (!isComputed(backing) || !keeps(key) || isConstructorArgument(source, key)) continue;
      // In a partial class, what the getter reads may be absent.
      const get = partial ? () => undefined : backing!.get;
      Object.defineProperty(prototype, key, { get, configurable: true });
    }
  }
}

/**
 * True if the source's constructor takes this field. Its getter is then not copied, since the
 * derived class has a plain field for it.
 */
function isConstructorArgument(source: Class, key: string): boolean {
  const { args, create } = optionsOf(source);
  const field = (args ?? create) && planOf(source).byKey.get(key);
  return !!field && isArgument(planOf(source), field);
}
