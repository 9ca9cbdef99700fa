import type { MetadataStorage } from 'class-validator';
import { define } from '../../support/objects.js';

const NAME = 'classValidatorMetadataStorage';

/** class-validator keeps its rules on a global, so a program that has not loaded it has none. */
export const validatorStorage = () => (globalThis as { [NAME]?: MetadataStorage })[NAME];

/** Calls `use` with the storage: now, or as soon as class-validator makes it. */
export function onValidatorStorage(use: (storage: MetadataStorage) => void): void {
  const present = validatorStorage();
  if (present) return use(present);
  // Another copy of embody may be waiting too.
  const earlier = Object.getOwnPropertyDescriptor(globalThis, NAME)?.set;
  Object.defineProperty(globalThis, NAME, {
    configurable: true,
    get: () => undefined,
    set(storage: MetadataStorage) {
      earlier?.(storage);
      define(globalThis, NAME, storage, true);
      use(storage);
    },
  });
}
