import type { Class } from '../../support/objects.js';

/** The parts of class-transformer that the program may be using. */
export interface Copies {
  Expose(): (target: Class) => void;
  /** One of these is the storage that `Expose` writes to. */
  storages: unknown[];
}
