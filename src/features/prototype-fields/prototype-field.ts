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

/**
 * The instance without any Proxy around it. Set only for a field with the class's own getter and
 * setter, which may need it.
 */
const unproxiedSelf = hiddenSlot<Dict>();

/** The resolved values of the lazy fields of frozen instances, which cannot store them. */
const resolvedFrozen = new WeakMap<Pending, { value: unknown }>();

/** The content of a field that has not been taken over. */
export const NOT_TAKEN = Symbol('not taken');

const slots = new WeakMap<Class, Map<string, symbol>>();

/**
 * Returns the symbol under which a field's content is stored. It is cached by class and not by
 * plan, since a plan is made again when a feature is installed.
 */
function getStorageSymbol(target: Class, key: string): symbol {
  const byKey = cached(slots, target, () => new Map<string, symbol>());
  return cached(byKey, key, () => Symbol(key));
}

type Holder = Dict & Record<symbol, unknown>;

/**
 * A managed field whose accessor is on the prototype. Its content is stored under a symbol by plain
 * assignment, since defining a property would cost more than all the rest.
 */
export class PrototypeField extends ManagedField {
  readonly slot: symbol;
  override readonly storesTo: symbol | undefined;

  constructor(plan: Plan, field: Field) {
    // The storage of an `accessor` field is no backing: only its initial value is read.
    super(plan, field, field.isAutoAccessor ? undefined : field.backing);
    this.slot = getStorageSymbol(plan.target, field.key);
    // MobX makes observable what it finds on the prototype.
    define(plan.target.prototype as object, this.slot, NOT_TAKEN);
    this.storesTo = this.backing ? undefined : this.slot;
  }

  ensureState(self: Holder, mode: Mode, settings: RunSettings): State {
    if (!self[ORIGIN]) this.setPhase(self, mode, settings, 'constructed');
    if (this.field.backing && !unproxiedSelf.get(self)) hide(unproxiedSelf, self, self);
    return this.getExistingState(self);
  }

  /** Returns the state of an instance that is known to have one. */
  getExistingState(self: Holder): State {
    const bare = this.backing && unproxiedSelf.get(self);
    const { mode, settings, phase } = (self[ORIGIN] as Origin).getState();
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
    return self[this.slot] !== NOT_TAKEN ? this.getExistingState(self) : undefined;
  }

  protected getInitialValue(self: Dict): unknown {
    return this.backing
      ? undefined
      : this.field.backing?.get?.call(unproxiedSelf.get(self) ?? self);
  }
}
