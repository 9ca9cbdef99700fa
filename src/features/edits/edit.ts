import { runNowOrWhenLinked } from '../../engine/postponed.js';
import { locate } from '../../engine/program.js';
import { FAIL } from '../../engine/run.js';
import { takesFields } from '../../metadata/arguments.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { BoundField } from '../../metadata/bound-field.js';
import type { Plan } from '../../metadata/plan.js';
import type { Dict } from '../../support/objects.js';
import { adoptTrialState } from './adopt.js';
import { findBackLinks, pointLinksAt } from './back-links.js';
import { copyInstance, shallowCopying } from './copy-instance.js';
import { resetBuiltValues, removeValue } from './finish.js';
import { type Editing, reconstructWithChanges } from './remake.js';
import { Trial } from './trial.js';

/** True if an instance is never changed, so that a change gives a new one. */
export const isReplacedOnChange = (plan: Plan, self: object): boolean =>
  !!plan.options.immutable || (takesFields(plan) && Object.isFrozen(self));

/**
 * One call's changes to one instance's fields. They are queued until `commit` if the constructor
 * takes the fields, or the instance is to be replaced. Otherwise each is stored at once.
 */
export class Edit {
  private readonly queued = new Map<BoundField, unknown>();
  private readonly trial: Trial | undefined;

  constructor(
    private readonly boundClass: BoundClass,
    readonly original: Dict,
    readonly isInPlace: boolean,
    private readonly editing: Editing,
  ) {
    if (takesFields(boundClass.plan)) this.trial = new Trial(boundClass, original, editing.run);
  }

  /** True if changes are queued until `commit`. */
  get defersChanges(): boolean {
    return !this.isInPlace || !!this.trial;
  }

  /** Records what the constructor makes of the old values. Call it before one is changed in place. */
  beforeNestedChange(): void {
    this.trial?.before();
  }

  /** Stores or queues a field's finished value. Undefined removes the value. */
  set(field: BoundField, value: unknown, depth: number): void {
    if (this.defersChanges) this.queued.set(field, value);
    else this.store(field, this.original, value, depth);
  }

  /** Applies the queued changes. Returns the changed instance, which may be a new one, or `FAIL`. */
  commit(): Dict | typeof FAIL {
    const { boundClass, editing, queued } = this;
    const { run, depth } = editing;
    const trial = this.needsConstructor() ? this.trial : undefined;
    const self = trial ? this.applyThroughConstructor(trial) : this.instanceToChange();
    if (self === FAIL) return FAIL;
    if (!this.isInPlace && queued.size > 0) resetBuiltValues(boundClass, self, run, depth);
    for (const [field, value] of queued) {
      if (trial?.taken.has(field.key) && !field.declared.lazy) continue;
      this.store(field, self, value, run.enter(depth, locate(field, editing.input)));
    }
    return self;
  }

  /**
   * Freezes a replacement instance if its class is immutable or the original was frozen. Call it
   * after the checks, since `after` may write.
   */
  seal(self: Dict): void {
    const { plan, target } = this.boundClass;
    const { run, depth } = this.editing;
    if (!this.isInPlace && (plan.options.immutable || Object.isFrozen(this.original)))
      runNowOrWhenLinked(run, target, depth, () => Object.freeze(self));
  }

  /**
   * True if the changes must go through the constructor. Under `args`, so must a removal, since
   * only a new instance shows the initializer that the field goes back to.
   */
  private needsConstructor(): boolean {
    const matters = ([field, value]: [BoundField, unknown]) =>
      !field.plan.options.args || field.isArgument || value === undefined;
    return !this.isInPlace || [...this.queued].some(matters);
  }

  /** Returns the original for an edit in place, and otherwise a shallow copy. */
  private instanceToChange(): Dict | typeof FAIL {
    if (this.isInPlace) return this.original;
    const { run, depth } = this.editing;
    return copyInstance(shallowCopying(run, this.boundClass.mode), this.original, depth) as
      Dict | typeof FAIL;
  }

  /**
   * Constructs an instance with the changes. Returns it, or for an edit in place the updated
   * original.
   */
  private applyThroughConstructor(trial: Trial): Dict | typeof FAIL {
    const { boundClass, original, editing, queued, isInPlace } = this;
    const remaking = { ...editing, boundClass, original, trial, changes: queued };
    const made = reconstructWithChanges(remaking);
    if (made === FAIL) return FAIL;
    const self = isInPlace ? adoptTrialState(remaking) : made;
    const links = findBackLinks(trial.values, [original, made, ...trial.comparisonInstances]);
    pointLinksAt(isInPlace ? original : made, links);
    editing.onUndo(() => pointLinksAt(original, links));
    return self;
  }

  private store(field: BoundField, self: Dict, value: unknown, at: number): void {
    const { run, depth, input } = this.editing;
    if (value === undefined) removeValue(field, self, input, run, depth);
    else run.attempt(at, 'coercion', () => field.access.replace(self, value, run.settings));
  }
}
