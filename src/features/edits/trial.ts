import { FAIL, Run } from '../../engine/run.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { cached } from '../../support/cache.js';
import {
  isArray,
  isJSONPrimitive,
  isMap,
  isObject,
  isPlain,
  isSet,
  mapValues,
  put,
  readOrUndefined,
  tagOf,
  type Dict,
} from '../../support/objects.js';
import { instantiate } from '../model/instantiate.js';
import { haveEqualContents } from './alike.js';
import { findBackLinks, pointLinksAt } from './back-links.js';
import { contentForCopy, assertReconstructible } from './copy-instance.js';

/**
 * Runs the constructor on an instance's values plus some changes, to find out which properties the
 * changes affect. The original stays the authority on all others, such as a random id, or a list
 * that has grown since.
 */
export class Trial {
  /** The keys of the fields that the constructor took. */
  readonly taken = new Set<PropertyKey>();
  /** The instance, once `make` has succeeded. */
  made!: Dict;
  /** What the constructor was given. */
  values!: Dict;
  private readonly oldValues: Dict = {};
  private readonly startedAt = Date.now();
  private readonly affectedByKey = new Map<string, boolean>();
  private beforeChanges: Dict | undefined;
  private secondTry: Dict | undefined;

  constructor(
    private readonly boundClass: BoundClass,
    private readonly original: Dict,
    private readonly run: Run,
  ) {
    for (const field of boundClass.fields.filter(({ computed }) => !computed))
      put(this.oldValues, field.key, contentForCopy(field, original));
  }

  /** Constructs `made` from the old values and `changes`. Throws what the constructor throws. */
  make(changes: Dict): void {
    assertReconstructible(this.boundClass, this.original);
    this.values = { ...this.oldValues, ...changes };
    this.made = this.construct(this.values, this.taken);
  }

  /** Returns an instance constructed from the old values. Call it before any is changed in place. */
  before(): Dict {
    return (this.beforeChanges ??= this.constructOrEmpty(this.oldValues));
  }

  /**
   * Returns a second instance constructed from the new values, which shows what differs on each
   * call.
   */
  again(): Dict {
    return (this.secondTry ??= this.constructOrEmpty(this.values));
  }

  /** The instances that were made only to be compared. */
  get comparisonInstances(): unknown[] {
    return [this.beforeChanges, this.secondTry];
  }

  /** True if the constructor derives this property from the values, and the changes alter it. */
  affects(key: string): boolean {
    return cached(this.affectedByKey, key, () => this.affectsPath([key]));
  }

  /**
   * Copies to an affected property of the new instance the state that the original has gained
   * there, as in an object of props. Returns false if it cannot, as for a list that has grown and
   * is also affected.
   */
  carryOver(path: string[]): boolean {
    const [old, fresh, made] = [this.original, this.before(), this.made].map((each) =>
      readPropertyPath(each, path),
    );
    if (!isObject(old) || haveEqualContents(old, fresh)) return true;
    if (!isPlain(old) || !isPlain(made)) return !isArray(old) && !isMap(old) && !isSet(old);
    return Object.keys(old).every((key) => {
      if (this.affectsPath([...path, key])) return this.carryOver([...path, key]);
      return haveEqualContents(made[key], old[key]) || Reflect.set(made, key, old[key]);
    });
  }

  /**
   * True if the new value at `path` differs from the old ones, and is neither random nor the time.
   */
  private affectsPath(path: string[]): boolean {
    const value = readPropertyPath(this.made, path);
    const isIn = (other: Dict) => haveEqualContents(value, readPropertyPath(other, path));
    return (
      !isIn(this.original) &&
      !isIn(this.before()) &&
      isIn(this.again()) &&
      !this.isCurrentTime(value)
    );
  }

  /** True if the value is a time within this call. Two constructions may agree on one by chance. */
  private isCurrentTime(value: unknown): boolean {
    const isTime = isJSONPrimitive(value) || tagOf(value) === 'Date';
    const time = isTime ? new Date(value as string).getTime() : NaN;
    return time >= this.startedAt && time <= Date.now();
  }

  /** Constructs an instance for comparison, or returns an empty object if the constructor fails. */
  private constructOrEmpty(values: Dict): Dict {
    const made = this.run.tryQuietly(() => this.construct(values, new Set()));
    return made === FAIL ? {} : (made as Dict);
  }

  /** Calls the constructor, and restores any back links to the original that it has overwritten. */
  private construct(values: Dict, taken: Set<PropertyKey>): Dict {
    const links = findBackLinks(values, [this.original]);
    // The constructor may sort a list, which the old instance still holds.
    const copies = mapValues(values, (value) => (isArray(value) ? [...value] : value));
    try {
      return instantiate(this.boundClass.plan, copies, taken, this.run);
    } finally {
      pointLinksAt(this.original, links);
    }
  }
}

/** Returns the value at a path of properties, or undefined if it is absent or a getter throws. */
const readPropertyPath = (self: Dict, path: string[]): unknown =>
  path.reduce<unknown>(
    (holder, key) => (isObject(holder) ? readOrUndefined(holder, key) : undefined),
    self,
  );
