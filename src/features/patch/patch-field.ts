import { READONLY } from '../../calls/instances.js';
import { deflateField } from '../../engine/deflate-field.js';
import { FieldInflater } from '../../engine/inflate-field.js';
import { respelled } from '../../engine/memory.js';
import { FAIL, type Run } from '../../engine/run.js';
import type { Step } from '../../engine/step.js';
import { type BoundField, settledValue } from '../../metadata/bound-field.js';
import { type Dict, get } from '../../support/objects.js';
import { same } from '../../support/same.js';
import { fieldPosition, holdsNull } from '../layout/positions.js';
import { deferNestedRules } from '../rules/deferred.js';
import { boundRules } from '../rules/rules.js';
import { isConvertedFor } from '../updates/changes.js';
import { changeIn, type FieldChange, removesAllKeys } from './field-change.js';
import type { Journal } from './journal.js';
import { isMerged, merge, type Merging } from './merge.js';
import { removeValue } from './rewrite.js';

/** Applies what a patch says of one field of one instance. */
export class FieldPatcher {
  private readonly run: Run;

  constructor(
    private readonly merging: Merging,
    private readonly field: BoundField,
    private readonly self: Dict,
    private readonly patch: Dict,
    private readonly depth: number,
  ) {
    this.run = merging.run;
  }

  /** True if the patch changes the field. */
  apply(journal: Journal): boolean {
    const { run, field, self } = this;
    const change = changeIn(this.patch, field);
    if (!change || !this.allows(change)) return false;

    const old = field.declared.onChange && settledValue(field, self);
    const isReplaced = run.keepingSecret(field.secret, () => this.change(change));
    if (isReplaced) journal.changed(field, self, old);
    return true;
  }

  private allows({ keys, raw }: FieldChange): boolean {
    const { run, field, depth } = this;
    if (field.isReadonly || Object.isFrozen(this.self)) {
      // A whole document may be sent as a patch, with such fields as they are.
      const isAsItIs =
        field.writes &&
        [this.currentJSON(), this.rememberedJSON()].some((json) => same(json, this.asJSON(raw)));
      if (!isAsItIs) run.fail(run.enter(depth, keys), 'readonly', READONLY, {});
      return false;
    }
    // Inflation knows whether a new array may lack the field's element.
    return raw !== undefined || new FieldInflater(field, 'draft').fill({}, this.patch, run, depth);
  }

  /** False if the field keeps its instance, which has been patched in place. */
  private change({ keys, raw, replaces }: FieldChange): boolean {
    const { run, field, self, depth } = this;
    // In a new array, null is what it would be in a document.
    const isValue = replaces && raw === null && field.type.is(null);
    if (!isValue && this.isRemovedBy(raw)) {
      removeValue(field, self, this.patch, run, depth);
      return true;
    }
    const inner = run.enter(depth, keys);
    const position = fieldPosition(field);
    const merges = !replaces && isMerged(raw, position);
    const current = merges ? run.attempt(inner, 'coercion', () => get(self, field.key)) : undefined;
    if (current === FAIL) return false;

    const rawValue = () => (merges ? merge(this.merging, position, current, raw, inner) : raw);
    const isConverted = !merges && isConvertedFor(field, this.patch);
    const value = isConverted ? raw : this.inflate(rawValue, inner);
    if (value === undefined) removeValue(field, self, this.patch, run, depth);
    else if (value !== FAIL) {
      run.attempt(inner, 'coercion', () => field.access.replace(self, value, run.settings));
    }
    return value === undefined || value !== current;
  }

  private isRemovedBy(raw: unknown): boolean {
    const { field } = this;
    if (raw === null) return !holdsNull(field.type) && !field.required;
    return raw === undefined || removesAllKeys(field, raw, () => this.currentJSON());
  }

  private inflate(rawValue: () => unknown, depth: number): unknown {
    const { run, field, self, patch } = this;
    const step: Step = () => field.step('inflater')(rawValue(), run, depth, self, patch);
    // An instance that is patched in place runs its rules during the merge.
    const isConditional = boundRules.get(field)?.isConditional;
    return (isConditional ? deferNestedRules(step) : step)(undefined, run, depth);
  }

  /** A patch by property names holds finished values. */
  private asJSON(raw: unknown): unknown {
    const { run, field, self, depth } = this;
    if (!field.mode.options.byKey || !field.type.is(raw)) return raw;
    return run.trial(() => field.step('deflater')(raw, run, depth, self)).result;
  }

  private currentJSON(): unknown {
    return respelled(this.run, () => this.rememberedJSON());
  }

  /** For a lossless instance, as it was sent. */
  private rememberedJSON(): unknown {
    const { run, field, self, depth } = this;
    return run.trial(() => deflateField(field, self, run, depth)).result;
  }
}
