import type { Mode } from '../../engine/converter.js';
import { Pending } from '../../engine/pending.js';
import type { RunSettings } from '../../engine/run.js';
import type { Field, Plan } from '../../metadata/plan.js';
import { cached } from '../../support/cache.js';
import { hiddenSlot, hide } from '../../support/hidden-slot.js';
import { type Class, define, type Dict } from '../../support/objects.js';
import { ManagedField } from '../managed/managed-field.js';
import type { Phase, State } from '../managed/state.js';
import { type Origin, originOf } from './origins.js';

const ORIGIN = Symbol('embody');

/** Only for a field with a getter and setter of the class's own, which may need the bare instance. */
const bareSelf = hiddenSlot<Dict>();

/** What the lazy fields of frozen instances have resolved to. */
const resolvedFrozen = new WeakMap<Pending, { value: unknown }>();

/** The content of a field that has not been taken over. */
export const NOT_TAKEN = Symbol('not taken');

const slots = new WeakMap<Class, Map<string, symbol>>();

/** It outlasts the class's plan, which is made again when a feature is installed. */
function slotOf(target: Class, key: string): symbol {
  const byKey = cached(slots, target, () => new Map<string, symbol>());
  return cached(byKey, key, () => Symbol(key));
}

type Holder = Dict & Record<symbol, unknown>;

/**
 * A managed field that is an accessor of the prototype's. Its content is under a symbol, which is
 * plainly assigned, since defining any property would cost more than all the rest.
 */
export class PrototypeField extends ManagedField {
  readonly slot: symbol;
  override readonly storesTo: symbol | undefined;

  constructor(plan: Plan, field: Field) {
    // The storage that `accessor` makes is good for its initial value only.
    super(plan, field, field.isAutoAccessor ? undefined : field.backing);
    this.slot = slotOf(plan.target, field.key);
    // MobX makes observable what it finds on the prototype.
    define(plan.target.prototype as object, this.slot, NOT_TAKEN);
    this.storesTo = this.backing ? undefined : this.slot;
  }

  ensureState(self: Holder, mode: Mode, settings: RunSettings): State {
    if (!self[ORIGIN]) this.setPhase(self, mode, settings, 'constructed');
    if (this.field.backing && !bareSelf.get(self)) hide(bareSelf, self, self);
    return this.stateIn(self);
  }

  /** The state of an instance that has one. */
  stateIn(self: Holder): State {
    const bare = this.backing && bareSelf.get(self);
    const { mode, settings, phase } = (self[ORIGIN] as Origin).facts();
    return { self: bare ?? self, mode, settings, phase };
  }

  setPhase(self: Holder, mode: Mode, settings: RunSettings, phase: Phase): void {
    try {
      self[ORIGIN] = originOf(mode, settings, phase);
    } catch (error) {
      // Once `after` has frozen an instance, its phase no longer matters.
      if (self[ORIGIN]) return;
      this.refuseIfSealed(self);
      throw error;
    }
  }

  protected getContent({ self }: State): unknown {
    const content = (self as Holder)[this.slot];
    const resolved = content instanceof Pending && resolvedFrozen.get(content);
    return resolved ? resolved.value : content;
  }

  protected setContent(state: State, content: unknown): void {
    const self = state.self as Holder;
    try {
      self[this.slot] = content;
    } catch (error) {
      if (Object.isExtensible(self)) throw error;
      const old = self[this.slot];
      if (!(old instanceof Pending)) return;
      if (content === old) resolvedFrozen.delete(old);
      else resolvedFrozen.set(old, { value: content });
    }
  }

  protected getStateIfTakenOver(self: Holder): State | undefined {
    return self[this.slot] !== NOT_TAKEN ? this.stateIn(self) : undefined;
  }

  protected getInitialValue(self: Dict): unknown {
    return this.backing ? undefined : this.field.backing?.get?.call(bareSelf.get(self) ?? self);
  }
}
