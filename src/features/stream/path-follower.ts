import { mappingError, type Path, typeError } from '../../support/errors.js';
import { excerpt } from '../../support/excerpt.js';

export const GIVE_AT = 'give the keys that lead to the array in at';

const kindAt = (key: unknown) => (typeof key === 'string' ? 'object' : 'array');

/** Follows the keys in `at` to the array of items, and refuses a document that has none there. */
export class PathFollower {
  /** How many containers on the way have been opened: the root, then one for each key. */
  private opened = 0;
  private stillOpen = 0;

  constructor(private readonly at: Readonly<Path>) {}

  /** Is the value at this path one of the array's elements? */
  isItem(path: Path): boolean {
    return this.stillOpen > this.at.length && path.length === this.stillOpen;
  }

  /** A value that is no item has been met. For a container, `value` is an empty one. */
  meet(path: Path, value: unknown): void {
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
    const expected = `an ${kindAt(this.at[depth])}`;
    if (excerpt(value) !== expected) {
      const hint = excerpt(value) === 'an object' ? `; ${GIVE_AT}` : '';
      throw typeError(
        `expected ${expected}, got ${excerpt(value)}${hint}`,
        kindAt(this.at[depth]),
        value,
        [...path],
      );
    }
    this.stillOpen = ++this.opened;
  }

  /** The container at this path has ended. */
  leave(path: Path): void {
    if (path.length >= this.stillOpen) return;
    if (this.opened <= this.at.length) {
      const expected = `an ${kindAt(this.at[this.opened])}`;
      const message = `expected ${expected}, but the key is missing`;
      throw mappingError(
        'missing',
        message,
        { expected: kindAt(this.at[this.opened]) },
        this.at.slice(0, this.opened),
      );
    }
    this.stillOpen--;
  }
}
