import { runNowOrWhenLinked } from '../../engine/postponed.js';
import { locate } from '../../engine/program.js';
import { FAIL } from '../../engine/run.js';
import { takesFields } from '../../metadata/arguments.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { BoundField } from '../../metadata/bound-field.js';
import type { Plan } from '../../metadata/plan.js';
import type { Dict } from '../../support/objects.js';
import { adopt } from './adopt.js';
import { findBackLinks, pointAt } from './back-links.js';
import { copyInstance, shallowly } from './copy-instance.js';
import { forgetBuilt, removeValue } from './finish.js';
import { type Editing, remake } from './remake.js';
import { Trial } from './trial.js';

/** True if an instance is never changed, so that a change gives a new one. */
export const isReplacedOnChange = (plan: Plan, self: object): boolean =>
  !!plan.options.immutable || (takesFields(plan) && Object.isFrozen(self));

/**
 * One call's changes to one instance's fields. Where the constructor takes the fields, or the instance
 * is to be replaced, they wait for `commit`. Otherwise each is stored at once.
 */
export class Edit {
  private readonly waiting = new Map<BoundField, unknown>();
  private readonly trial: Trial | undefined;

  constructor(
    private readonly boundClass: BoundClass,
    readonly original: Dict,
    readonly isInPlace: boolean,
    private readonly editing: Editing,
  ) {
    if (takesFields(boundClass.plan)) this.trial = new Trial(boundClass, original, editing.run);
  }

  /** True if changes wait for `commit`. */
  get waits(): boolean {
    return !this.isInPlace || !!this.trial;
  }

  /** Must be called before a value that a field holds is changed in place. */
  willChangeWithin(): void {
    this.trial?.before();
  }

  /** Gives a field a finished value. Undefined removes the one that it has. */
  set(field: BoundField, value: unknown, depth: number): void {
    if (this.waits) this.waiting.set(field, value);
    else this.store(field, this.original, value, depth);
  }

  /** Gives the instance that has the changes, or `FAIL`. */
  commit(): Dict | typeof FAIL {
    const { boundClass, editing, waiting } = this;
    const { run, depth } = editing;
    const trial = this.needsConstructor() ? this.trial : undefined;
    const self = trial ? this.throughConstructor(trial) : this.instanceToChange();
    if (self === FAIL) return FAIL;
    if (!this.isInPlace && waiting.size > 0) forgetBuilt(boundClass, self, run, depth);
    for (const [field, value] of waiting) {
      if (trial?.taken.has(field.key) && !field.declared.lazy) continue;
      this.store(field, self, value, run.enter(depth, locate(field, editing.input)));
    }
    return self;
  }

  /** Freezes a new instance as the old one was. It follows the checks, since `after` may write. */
  seal(self: Dict): void {
    const { plan, target } = this.boundClass;
    const { run, depth } = this.editing;
    if (!this.isInPlace && (plan.options.immutable || Object.isFrozen(this.original)))
      runNowOrWhenLinked(run, target, depth, () => Object.freeze(self));
  }

  /** Under `args`, only a new instance shows the initializer that a removed value goes back to. */
  private needsConstructor(): boolean {
    const matters = ([field, value]: [BoundField, unknown]) =>
      !field.plan.options.args || field.isArgument || value === undefined;
    return !this.isInPlace || [...this.waiting].some(matters);
  }

  private instanceToChange(): Dict | typeof FAIL {
    if (this.isInPlace) return this.original;
    const { run, depth } = this.editing;
    return copyInstance(shallowly(run, this.boundClass.mode), this.original, depth) as
      Dict | typeof FAIL;
  }

  private throughConstructor(trial: Trial): Dict | typeof FAIL {
    const { boundClass, original, editing, waiting, isInPlace } = this;
    const remaking = { ...editing, boundClass, original, trial, changes: waiting };
    const made = remake(remaking);
    if (made === FAIL) return FAIL;
    const self = isInPlace ? adopt(remaking) : made;
    const links = findBackLinks(trial.values, [original, made, ...trial.spares]);
    pointAt(isInPlace ? original : made, links);
    editing.onUndo(() => pointAt(original, links));
    return self;
  }

  private store(field: BoundField, self: Dict, value: unknown, at: number): void {
    const { run, depth, input } = this.editing;
    if (value === undefined) removeValue(field, self, input, run, depth);
    else run.attempt(at, 'coercion', () => field.access.replace(self, value, run.settings));
  }
}
