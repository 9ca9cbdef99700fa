import type { ModelOptions } from '../../catalog/catalog.js';
import type { Mode } from '../../engine/converter.js';
import type { RunSettings } from '../../engine/run.js';
import { type Backing, isComputed } from '../../metadata/backing.js';
import type { Declaration } from '../../metadata/store.js';
import type { Dict } from '../../support/objects.js';

/**
 * How far an instance is in its creation. `building`: the mapper is setting its fields. `built`:
 * the mapper has finished. `constructed`: it came from a plain `new`, whose end cannot be detected,
 * or the mapper is still running its constructor.
 */
export type Phase = 'building' | 'built' | 'constructed';

/** How an instance was made. Later reads and assignments follow the same options. */
export interface State {
  /** The instance itself and not a Proxy of it, wherever a backing may need that. */
  readonly self: Dict;
  mode: Mode;
  settings: RunSettings;
  phase: Phase;
}

const hasManagedOption = (field: Declaration): boolean =>
  !!(field.lazy || field.checkWrites || field.readonly || field.onChange);

/** True if the field's reads and writes go through embody. */
export const isManaged = (field: Declaration & { backing?: Backing }, options: ModelOptions) =>
  options.accessors !== 'none' &&
  !isComputed(field.backing) &&
  (hasManagedOption(field) || !!(options.checkWrites && field.mapped));
