import type { Mode } from '../../engine/converter.js';
import { Pending } from '../../engine/pending.js';
import type { RunSettings } from '../../engine/run.js';
import type { Field, Plan } from '../../metadata/plan.js';
import { isDraft, isDraftable } from '../../support/drafts.js';
import type { Dict } from '../../support/objects.js';
import { isBeingBuilt, OwnField, type OwnState } from '../managed/own-field.js';
import type { Phase, State } from '../managed/state.js';
import { putInDraft, removeIntercepts } from './drafts.js';
import { addSignal, listen, raise } from './signal.js';

interface SharedState extends OwnState {
  /** The fields whose values are in properties that another library has made. */
  elsewhere?: Map<string, SharedField>;
}

/** Set while a field finds out whose getter an instance has. One of ours then only says so. */
let probe: { reached: boolean } | undefined;

let isTakingOver = false;

/**
 * An own field of an instance that a store may hold too. Such a library either wraps our accessor, and
 * is told of writes by a signal, or has made a property of its own, which then holds the value.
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
    listen(this.signal, receiver);
    if (!probe) return super.read(state, receiver);
    probe.reached = true;
    return undefined;
  }

  override assign(state: State, raw: unknown, receiver: Dict): void {
    super.assign(state, raw, receiver);
    // An `after` hook may write through a view that holds back the news.
    if (state.phase === 'building' && receiver !== state.self)
      raise(this.signal, state.self, receiver);
    else if (this.isObserved(state.self)) raise(this.signal, state.self, state.self);
  }

  override storeOnInstance(self: Dict, mode: Mode, settings: RunSettings, content: unknown): void {
    if (!isBeingBuilt(self) && isDraft(self))
      return putInDraft(self, this.getBoundField(mode), settings, content);
    const state = this.ensureState(self, mode, settings);
    this.store(state, content);
    if (self !== state.self || this.isObserved(self)) raise(this.signal, state.self, self);
  }

  /** For a new instance that is up to its constructor, so the class's first answers for all. */
  private isObserved(self: Dict): boolean {
    if (!isBeingBuilt(self)) return Object.hasOwn(self, this.signal);
    return (this.isObservedFromBirth ??= Object.hasOwn(self, this.signal));
  }

  override peek(self: Dict): unknown {
    if (isDraft(self)) return self[this.field.key];
    const state = this.getStateIfTakenOver(self) as SharedState | undefined;
    const isForeign = !state && Object.getOwnPropertyDescriptor(self, this.field.key)?.get;
    if (isForeign) return this.probed(self).value;
    const content = super.peek(self);
    const isElsewhere = state?.elsewhere?.has(this.field.key) && !(content instanceof Pending);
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
    // No read of another library's property comes to us, so such a value cannot wait for one.
    if (state.elsewhere && phase === 'built') {
      for (const field of state.elsewhere.values()) field.read(state, self);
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
    if (!wasOurs && !isTakingOver && !this.probed(state.self).reached) {
      (state.elsewhere ??= new Map()).set(this.field.key, this);
    }
    if (!state.elsewhere?.has(this.field.key)) return;
    if (!(content instanceof Pending)) state.self[this.field.key] = content;
    else if (state.phase !== 'building') this.read(state, state.self);
  }

  /** Reads the instance's property. `reached` tells if its getter only wraps ours. */
  private probed(self: Dict): { value: unknown; reached: boolean } {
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
