import type { Mode } from '../../engine/converter.js';
import { Pending } from '../../engine/pending.js';
import type { RunSettings } from '../../engine/run.js';
import type { Field, Plan } from '../../metadata/plan.js';
import { isDraft, isDraftable } from '../../support/drafts.js';
import type { Dict } from '../../support/objects.js';
import { isBeingBuilt, OwnField, type OwnState } from '../managed/own-field.js';
import type { Phase, State } from '../managed/state.js';
import { putInDraft, removeIntercepts } from './drafts.js';
import { addSignal, raiseSignal, trackSignal } from './signal.js';

interface SharedState extends OwnState {
  /** The fields whose values are stored in properties that another library has defined. */
  foreignFields?: Map<string, SharedField>;
}

/** Set during `probeGetter`. If our own getter is reached, it only records that and returns. */
let probe: { reached: boolean } | undefined;

let isTakingOver = false;

/**
 * An `OwnField` for an instance that MobX, Vue or Immer may also manage. Such a library either
 * wraps our accessor, and learns of writes through a signal, or defines its own property, which
 * then holds the value.
 */
export class SharedField extends OwnField {
  private readonly signal: symbol;
  private hasMetInstance = false;
  private isObservedFromBirth: boolean | undefined;

  constructor(plan: Plan, field: Field) {
    super(plan, field);
    this.signal = addSignal(plan.target.prototype as object, field.key);
  }

  override read(state: State, receiver: Dict): unknown {
    trackSignal(this.signal, receiver);
    if (!probe) return super.read(state, receiver);
    probe.reached = true;
    return undefined;
  }

  override assign(state: State, raw: unknown, receiver: Dict): void {
    super.assign(state, raw, receiver);
    // An `after` hook may write through a patch's view, which delays notifications.
    if (state.phase === 'building' && receiver !== state.self)
      raiseSignal(this.signal, state.self, receiver);
    else if (this.isObserved(state.self)) raiseSignal(this.signal, state.self, state.self);
  }

  override storeOnInstance(self: Dict, mode: Mode, settings: RunSettings, content: unknown): void {
    if (!isBeingBuilt(self) && isDraft(self))
      return putInDraft(self, this.getBoundField(mode), settings, content);
    const state = this.ensureState(self, mode, settings);
    this.store(state, content);
    if (self !== state.self || this.isObserved(self)) raiseSignal(this.signal, state.self, self);
  }

  /**
   * True if the instance has the signal as an own property, as an observed one does. While an
   * instance is being built that depends only on its constructor, so the first result is cached.
   */
  private isObserved(self: Dict): boolean {
    if (!isBeingBuilt(self)) return Object.hasOwn(self, this.signal);
    return (this.isObservedFromBirth ??= Object.hasOwn(self, this.signal));
  }

  override peek(self: Dict): unknown {
    if (isDraft(self)) return self[this.field.key];
    const state = this.getStateIfTakenOver(self) as SharedState | undefined;
    const isForeign = !state && Object.getOwnPropertyDescriptor(self, this.field.key)?.get;
    if (isForeign) return this.probeGetter(self).value;
    const content = super.peek(self);
    const isElsewhere = state?.foreignFields?.has(this.field.key) && !(content instanceof Pending);
    return isElsewhere ? self[this.field.key] : content;
  }

  override takeOver(state: State): void {
    isTakingOver = true;
    try {
      super.takeOver(state);
    } finally {
      isTakingOver = false;
    }
  }

  override ensureState(self: Dict, mode: Mode, settings: RunSettings): State {
    // A draft would give the state of the instance that it was made from.
    if (!isBeingBuilt(self) && isDraft(self)) return { self, mode, settings, phase: 'built' };
    return super.ensureState(self, mode, settings);
  }

  override setPhase(self: Dict, mode: Mode, settings: RunSettings, phase: Phase): State {
    if (!this.hasMetInstance) this.releaseIfPlainData(self);
    this.hasMetInstance = true;
    const state: SharedState = super.setPhase(self, mode, settings, phase) as OwnState;
    // Reads of another library's property never reach us, so resolve such lazy values now.
    if (state.foreignFields && phase === 'built') {
      for (const field of state.foreignFields.values()) field.read(state, self);
    }
    return state;
  }

  override releaseIfPlainData(self: Dict): boolean {
    if (this.backing || !isDraftable(self)) return false;
    removeIntercepts(this.plan);
    return true;
  }

  protected override storeInForeignProperty(
    state: SharedState,
    content: unknown,
    wasOurs: boolean,
  ): void {
    if (!wasOurs && !isTakingOver && !this.probeGetter(state.self).reached) {
      (state.foreignFields ??= new Map()).set(this.field.key, this);
    }
    if (!state.foreignFields?.has(this.field.key)) return;
    if (!(content instanceof Pending)) state.self[this.field.key] = content;
    else if (state.phase !== 'building') this.read(state, state.self);
  }

  /**
   * Reads the instance's property. `reached` is true if its getter called ours, and so only wraps
   * it.
   */
  private probeGetter(self: Dict): { value: unknown; reached: boolean } {
    const outcome = { reached: false };
    probe = outcome;
    try {
      const value = self[this.field.key];
      return { value, reached: outcome.reached };
    } finally {
      probe = undefined;
    }
  }
}
