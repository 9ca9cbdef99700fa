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
import { areAlike } from './alike.js';
import { findBackLinks, pointAt } from './back-links.js';
import { contentForCopy, refuseUnlessRemakeable } from './copy-instance.js';

/**
 * A new instance from the constructor, with an old one's values and some changes. It says which of its
 * properties the changes have brought about. The old instance has the truth about all others, such as
 * a random id, or a list that has grown since.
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
  private readonly answers = new Map<string, boolean>();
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

  /** Makes the instance, and throws what the constructor throws. */
  make(changes: Dict): void {
    refuseUnlessRemakeable(this.boundClass, this.original);
    this.values = { ...this.oldValues, ...changes };
    this.made = this.construct(this.values, this.taken);
  }

  /** What the constructor makes of the old values. Ask for it before any of them is changed in place. */
  before(): Dict {
    return (this.beforeChanges ??= this.constructOrEmpty(this.oldValues));
  }

  /** What it makes of the new values when it is called again. */
  again(): Dict {
    return (this.secondTry ??= this.constructOrEmpty(this.values));
  }

  /** The instances that were made only to be compared. */
  get spares(): unknown[] {
    return [this.beforeChanges, this.secondTry];
  }

  /** True if the constructor works a property out from the values, and the changes give it another. */
  affects(key: string): boolean {
    return cached(this.answers, key, () => this.affectsPath([key]));
  }

  /**
   * Gives an affected property of the new instance the state that the old one has gained there, as in an
   * object of props. False if a list or the like has both gained state and been affected.
   */
  carryOver(path: string[]): boolean {
    const [old, fresh, made] = [this.original, this.before(), this.made].map((each) =>
      valueAt(each, path),
    );
    if (!isObject(old) || areAlike(old, fresh)) return true;
    if (!isPlain(old) || !isPlain(made)) return !isArray(old) && !isMap(old) && !isSet(old);
    return Object.keys(old).every((key) => {
      if (this.affectsPath([...path, key])) return this.carryOver([...path, key]);
      return areAlike(made[key], old[key]) || Reflect.set(made, key, old[key]);
    });
  }

  private affectsPath(path: string[]): boolean {
    const value = valueAt(this.made, path);
    const isIn = (other: Dict) => areAlike(value, valueAt(other, path));
    return !isIn(this.original) && !isIn(this.before()) && isIn(this.again()) && !this.isNow(value);
  }

  /** True if the value is a time within this call, which two tries may well agree on. */
  private isNow(value: unknown): boolean {
    const isTime = isJSONPrimitive(value) || tagOf(value) === 'Date';
    const time = isTime ? new Date(value as string).getTime() : NaN;
    return time >= this.startedAt && time <= Date.now();
  }

  private constructOrEmpty(values: Dict): Dict {
    const made = this.run.tryQuietly(() => this.construct(values, new Set()));
    return made === FAIL ? {} : (made as Dict);
  }

  private construct(values: Dict, taken: Set<PropertyKey>): Dict {
    const links = findBackLinks(values, [this.original]);
    // The constructor may sort a list, which the old instance still holds.
    const copies = mapValues(values, (value) => (isArray(value) ? [...value] : value));
    try {
      return instantiate(this.boundClass.plan, copies, taken, this.run);
    } finally {
      pointAt(this.original, links);
    }
  }
}

const valueAt = (self: Dict, path: string[]): unknown =>
  path.reduce<unknown>(
    (holder, key) => (isObject(holder) ? readOrUndefined(holder, key) : undefined),
    self,
  );
