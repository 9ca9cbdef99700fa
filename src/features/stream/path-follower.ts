import { mappingError, type Path, typeError } from '../../support/errors.js';
import { excerpt } from '../../support/excerpt.js';

export const GIVE_AT = 'give the keys that lead to the array in at';

/**
 * Returns the kind of container that has this key. Past the end of `at`, that is the array of
 * items.
 */
const containerKindFor = (key: unknown) => (typeof key === 'string' ? 'object' : 'array');

/**
 * Follows the keys in `at` to the array of items, and throws if the document has no array there.
 */
export class PathFollower {
  /** How many containers on the way have been opened: the root, then one for each key. */
  private opened = 0;
  /** How many of those containers have not been closed yet. */
  private stillOpen = 0;

  constructor(private readonly at: Readonly<Path>) {}

  /** True if the value at this path is an element of the array. */
  isItem(path: Path): boolean {
    return this.stillOpen > this.at.length && path.length === this.stillOpen;
  }

  /**
   * Notes a value that is not an item. If it lies on the path `at`, throws for a duplicate key or
   * the wrong kind of value. For a container, `value` is an empty one.
   */
  visitValue(path: Path, value: unknown): void {
    const depth = path.length;
    if (depth !== this.stillOpen || path[depth - 1] !== this.at[depth - 1]) return;
    if (this.opened > depth) {
      throw mappingError(
        'syntax',
        'the key comes twice, and the first has been read',
        { reason: 'duplicate_key' },
        [...path],
      );
    }
    const expected = `an ${containerKindFor(this.at[depth])}`;
    if (excerpt(value) !== expected) {
      const hint = excerpt(value) === 'an object' ? `; ${GIVE_AT}` : '';
      throw typeError(
        `expected ${expected}, got ${excerpt(value)}${hint}`,
        containerKindFor(this.at[depth]),
        value,
        [...path],
      );
    }
    this.stillOpen = ++this.opened;
  }

  /** Notes that the container at this path has closed. Throws if it lacked the next key of `at`. */
  leaveContainer(path: Path): void {
    if (path.length >= this.stillOpen) return;
    if (this.opened <= this.at.length) {
      const expected = `an ${containerKindFor(this.at[this.opened])}`;
      const message = `expected ${expected}, but the key is missing`;
      throw mappingError(
        'missing',
        message,
        { expected: containerKindFor(this.at[this.opened]) },
        this.at.slice(0, this.opened),
      );
    }
    this.stillOpen--;
  }
}
