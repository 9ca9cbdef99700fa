import type { Class } from '../../support/objects.js';

/** The parts of class-transformer that the program may be using. */
export interface Copies {
  Expose: () => (target: Class) => void;
  /** One of these is the storage that `Expose` writes to. */
  storages: unknown[];
}

/** True if a build's decorators write to this storage. It decorates a class of its own to find out. */
export function writesTo(Expose: Copies['Expose'], storage: unknown): boolean {
  class Probe {}
  Expose()(Probe);
  const { _exposeMetadatas } = storage as { _exposeMetadatas?: Map<unknown, unknown> };
  return !!_exposeMetadatas?.delete(Probe);
}
