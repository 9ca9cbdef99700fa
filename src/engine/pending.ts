import type { Path } from '../support/errors.js';
import type { Dict } from '../support/objects.js';
import type { Mode } from './converter.js';

/** What a field holds in place of a value that has not been inflated yet. */
export class Pending {
  /** Called with the instance once the field has its value. */
  onResolved: ((self: Dict) => void) | undefined;

  constructor(
    /** The value to inflate. Undefined if the field's builder is to make one. */
    readonly raw: unknown,
    readonly path?: Path,
    /** The mode of the input that had `raw`. Undefined if the program gave it. */
    readonly mode?: Mode,
    /** True if it lies within a secret field, whose values issues must not show. */
    readonly secret?: boolean,
  ) {}
}
