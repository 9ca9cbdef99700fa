import { READONLY } from '../../calls/instances.js';
import { FieldInflater } from '../../engine/inflate-field.js';
import { FAIL, type Run } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import { type BoundField, settledValue } from '../../metadata/bound-field.js';
import { quote } from '../../support/excerpt.js';
import { type Dict, get } from '../../support/objects.js';
import { withOwnMarks } from '../../types/finished-places.js';
import { placeOf } from '../layout/places.js';
import { deferNestedRules } from '../rules/deferred.js';
import { boundRules } from '../rules/rules.js';
import { isConvertedFor } from '../updates/changes.js';
import { decide, type Decision } from './decide.js';
import type { FieldChange } from './field-change.js';
import type { Journal } from './journal.js';
import { isSentWhole, merge, type Merging } from './merge.js';
import { findResetField, holdsProtected } from './protection.js';
import { removeValue } from './rewrite.js';
import type { Slot } from './slot.js';

/** Applies what a patch says of one field of one instance. */
export class FieldPatcher {
  private readonly slot: Slot;

  /** `patch` and `depth` are those of the instance. */
  constructor(
    private readonly merging: Merging & { run: Run; journal: Journal },
    private readonly field: BoundField,
    private readonly self: Dict,
    private readonly patch: Dict,
    private readonly depth: number,
    private readonly change: FieldChange,
  ) {
    const { run } = merging;
    const inner = run.enter(depth, change.keys);
    const value = () =>
      run.quietly(() => run.attempt(inner, 'coercion', () => get(self, field.key)));
    this.slot = {
      run,
      depth: inner,
      place: placeOf(field),
      owner: self,
      isInArray: change.isInArray,
      value,
    };
  }

  /** True if the patch changes the field. */
  apply(): boolean {
    const { field, self, slot, change } = this;
    const { run, journal } = this.merging;
    const decision = decide(slot, change.raw);
    const depth = run.enter(this.depth, change.keys);
    if (decision.action === 'refuse') run.fail(depth, 'readonly', READONLY, {});
    if (decision.action === 'refuse' || decision.action === 'keep') return false;
    // Inflation knows whether a new array may lack the field's element.
    const mayLack = () => new FieldInflater(field, 'draft').fill({}, this.patch, run, this.depth);
    if (change.raw === undefined && !mayLack()) return false;

    const old = holdsProtected(field.type, field.scope.mode) ? slot.value() : undefined;
    const told = field.declared.onChange && settledValue(field, self);
    const value = decision.action === 'remove' ? undefined : this.newValue(decision);
    if (value === FAIL) return true;
    const isKept = decision.action === 'merge' && value === slot.value();
    this.store(value);
    if (old && (value === undefined || !isSentWhole(slot, change.raw))) this.refuseReset(old);
    if (!isKept) journal.changed(field, self, told);
    return true;
  }

  private newValue(decision: Extract<Decision, { action: 'merge' | 'replace' }>): unknown {
    const { merging, field, self, patch, slot } = this;
    const { run, depth } = slot;
    const isConverted = isConvertedFor(field, patch);
    if (isConverted && decision.action === 'replace') return this.change.raw;
    const step: Step = () => {
      const raw = decision.action === 'merge' ? merge(merging, slot, decision) : decision.raw;
      return raw === FAIL ? FAIL : field.step('inflater')(raw, run, depth, self, patch);
    };
    // An instance that is patched in place runs its rules during the merge.
    const isConditional = boundRules.get(field)?.isConditional;
    return withOwnMarks(run, () =>
      (isConditional ? deferNestedRules(step) : step)(undefined, run, depth),
    );
  }

  private store(value: unknown): void {
    const { field, self } = this;
    const { run, depth } = this.slot;
    if (value === undefined) removeValue(field, self, this.patch, run, this.depth);
    else run.attempt(depth, 'coercion', () => field.access.replace(self, value, run.settings));
  }

  private refuseReset(old: unknown): void {
    const { run, replacedWhole } = this.merging;
    const reset = findResetField(this.slot, old, replacedWhole);
    if (!reset) return;
    const message = `this would make a new ${reset.plan.name}, and its protected field ${quote(reset.key)} would change`;
    run.fail(run.enter(this.depth, this.change.keys), 'readonly', message, {});
  }
}
