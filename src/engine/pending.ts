import type { Path } from '../support/errors.js';
import type { Dict } from '../support/objects.js';
import type { Mode } from './converter.js';

/** What a field holds in place of a value that has not been inflated yet. */
export class Pending {
  /** Told of the instance once the field has its value. */
  onResolved: ((self: Dict) => void) | undefined;

  constructor(
    /** Undefined where the field is to build its own value. */
    readonly raw: unknown,
    readonly path?: Path,
    /** The mode of the input that had `raw`. Undefined if the program gave it. */
    readonly mode?: Mode,
    /** It lies within a field that must not be echoed. */
    readonly secret?: boolean,
  ) {}
}
