import type { Mode } from '../../engine/converter.js';
import type { RunSettings } from '../../engine/run.js';
import { constructing } from '../../metadata/construct.js';
import type { Field, Plan } from '../../metadata/plan.js';
import { refuse } from '../../support/errors.js';
import { hiddenSlot } from '../../support/hidden-slot.js';
import { type Dict, getterOf } from '../../support/objects.js';
import { ManagedField } from './managed-field.js';
import type { Phase, State } from './state.js';

/** An instance's state, with the contents of its `OwnField`s. */
export interface OwnState extends State {
  /** By field index: a value or a `Pending`. */
  readonly contents: unknown[];
}

const states = hiddenSlot<OwnState>();

/** Caches the state of the instance being built, which is faster than reading its hidden slot. */
let stateBeingBuilt: State | undefined;

/**
 * True if `self` is the instance that most recently entered the phase `building`, and no phase has
 * been set since.
 */
export const isBeingBuilt = (self: Dict): boolean => stateBeingBuilt?.self === self;

/**
 * A managed field that is an own accessor property of each instance, so that it looks like data.
 */
export class OwnField extends ManagedField {
  // One pair of functions for each field, and not each instance, keeps instances on V8's fast path.
  protected readonly enumerableAccessor: PropertyDescriptor;
  private readonly nonEnumerableAccessor: PropertyDescriptor;
  /** Caches the key-order test in `isNewestKey`, which is made on the first instance only. */
  private isDefinedLast: boolean | undefined;

  constructor(plan: Plan, field: Field) {
    super(plan, field, field.backing);
    this.enumerableAccessor = this.makeAccessor(true);
    this.nonEnumerableAccessor = this.makeAccessor(false);
  }

  /**
   * Makes the field's property descriptor. Each has its own getter function, which identifies it
   * without a descriptor lookup.
   */
  private makeAccessor(enumerable: boolean): PropertyDescriptor {
    const read = (self: Dict) => this.read(states.get(self)!, self);
    const assign = (self: Dict, value: unknown) => this.assign(states.get(self)!, value, self);
    return {
      get(this: Dict) {
        return read(this);
      },
      set(this: Dict, value: unknown) {
        assign(this, value);
      },
      enumerable,
      configurable: true,
    };
  }

  ensureState(self: Dict, mode: Mode, settings: RunSettings): State {
    if (stateBeingBuilt?.self === self) return stateBeingBuilt;
    const state = states.get(self);
    if (state) return state;
    const contents = new Array<unknown>(this.plan.fields.length);
    const fresh: OwnState = { self, mode, settings, phase: 'constructed', contents };
    if (!states.define(self, fresh)) this.refuseIfSealed(self);
    return fresh;
  }

  setPhase(self: Dict, mode: Mode, settings: RunSettings, phase: Phase): State {
    const state = this.ensureState(self, mode, settings);
    state.mode = mode;
    state.settings = settings;
    state.phase = phase;
    stateBeingBuilt = phase === 'building' ? state : undefined;
    return state;
  }

  /**
   * Deletes the data property before defining the accessor, where possible. V8 keeps fast
   * properties when the newest property is deleted, but not when it is turned into an accessor.
   */
  override takeOverDefined(self: Dict, mode: Mode, settings: RunSettings): void {
    const { key } = this.field;
    const defined = Object.getOwnPropertyDescriptor(self, key);
    if (!defined?.writable || !this.isNewestKey(self) || !Reflect.deleteProperty(self, key))
      return super.takeOverDefined(self, mode, settings);
    this.storeInitial(this.ensureState(self, mode, settings), defined.value);
  }

  /**
   * True if the field is the instance's most recently added property. False if a parent class
   * defined it earlier, since deleting it would then change the key order.
   */
  private isNewestKey(self: Dict): boolean {
    const { key, index } = this.field;
    const state = states.get(self);
    if (state && index in state.contents) return false;
    return (this.isDefinedLast ??= Object.keys(self).at(-1) === key);
  }

  protected getContent(state: State): unknown {
    return (state as OwnState).contents[this.field.index];
  }

  /** Stores the content and defines the accessor. An unset field is left out of `Object.keys`. */
  protected setContent(state: State, content: unknown): void {
    const { self, contents } = state as OwnState;
    const { index, key } = this.field;
    const wasOurs = index in contents;
    contents[index] = content;
    const accessor =
      content !== undefined || this.isAboutToBeSet(state)
        ? this.enumerableAccessor
        : this.nonEnumerableAccessor;
    if (wasOurs && getterOf(self, key) === accessor.get) return;
    // A sealed or frozen instance keeps the accessor that it has, and its lazy fields still resolve.
    if (Reflect.defineProperty(self, key, accessor) || !Object.isExtensible(self)) return;
    this.storeInForeignProperty(state, content, wasOurs);
  }

  /**
   * True during the mapper's call of the constructor, for a field that is not optional. It is about
   * to get a value, so making it enumerable now saves defining it twice.
   */
  private isAboutToBeSet({ phase }: State): boolean {
    return phase === 'constructed' && constructing === this.plan && !this.field.optional;
  }

  /**
   * Called when another library's non-configurable property prevents defining the accessor. Throws,
   * unless a subclass supports that library. `wasOurs`: the field had been taken over before.
   */
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- for a subclass
  protected storeInForeignProperty(state: State, content: unknown, wasOurs: boolean): void {
    const problem = `${this.field.key}: another library holds it. Add import 'embody/mini/stores'`;
    refuse(this.plan.name, [problem]);
  }

  protected getStateIfTakenOver(self: Dict): State | undefined {
    // A field definition replaces the accessor with a data property, which then holds the value.
    const state = Object.getOwnPropertyDescriptor(self, this.field.key)?.get && states.get(self);
    return state && this.field.index in state.contents ? state : undefined;
  }

  protected getInitialValue(self: Dict): unknown {
    return Object.getOwnPropertyDescriptor(self, this.field.key)?.value;
  }
}
