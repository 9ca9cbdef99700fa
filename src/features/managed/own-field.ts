import type { Mode } from '../../engine/converter.js';
import type { RunSettings } from '../../engine/run.js';
import { constructing } from '../../metadata/construct.js';
import type { Field, Plan } from '../../metadata/plan.js';
import { refuse } from '../../support/errors.js';
import { hiddenSlot } from '../../support/hidden-slot.js';
import { type Dict, getterOf } from '../../support/objects.js';
import { ManagedField } from './managed-field.js';
import type { Phase, State } from './state.js';

export interface OwnState extends State {
  /** By field index: a value or a `Pending`. */
  readonly contents: unknown[];
}

const states = hiddenSlot<OwnState>();

/** The state of the instance that is being built, which is quicker to find here than on it. */
let newest: State | undefined;

export const isBeingBuilt = (self: Dict): boolean => newest?.self === self;

/** A managed field that is an accessor of each instance's own, so that it looks like data. */
export class OwnField extends ManagedField {
  // One pair of functions for each field, and not each instance, keeps instances on V8's fast path.
  protected readonly shown: PropertyDescriptor;
  private readonly hidden: PropertyDescriptor;
  private isDefinedLast: boolean | undefined;

  constructor(plan: Plan, field: Field) {
    super(plan, field, field.backing);
    this.shown = this.makeAccessor(true);
    this.hidden = this.makeAccessor(false);
  }

  /** Each has a getter of its own, by which it can be recognized without asking for a descriptor. */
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

  stateOf(self: Dict, mode: Mode, settings: RunSettings): State {
    if (newest?.self === self) return newest;
    const state = states.get(self);
    if (state) return state;
    const contents = new Array<unknown>(this.plan.fields.length);
    const fresh: OwnState = { self, mode, settings, phase: 'constructed', contents };
    if (!states.define(self, fresh)) this.refuseIfSealed(self);
    return fresh;
  }

  setPhase(self: Dict, mode: Mode, settings: RunSettings, phase: Phase): State {
    const state = this.stateOf(self, mode, settings);
    state.mode = mode;
    state.settings = settings;
    state.phase = phase;
    newest = phase === 'building' ? state : undefined;
    return state;
  }

  /** V8 keeps an object quick when its newest property is deleted, and not when that becomes an accessor. */
  override takeOverDefined(self: Dict, mode: Mode, settings: RunSettings): void {
    const { key } = this.field;
    const defined = Object.getOwnPropertyDescriptor(self, key);
    if (!defined?.writable || !this.isNewestKey(self) || !Reflect.deleteProperty(self, key))
      return super.takeOverDefined(self, mode, settings);
    this.storeInitial(this.stateOf(self, mode, settings), defined.value);
  }

  /** False where a parent class has defined the field before, so that deleting it would move it. */
  private isNewestKey(self: Dict): boolean {
    const { key, index } = this.field;
    const state = states.get(self);
    if (state && index in state.contents) return false;
    return (this.isDefinedLast ??= Object.keys(self).at(-1) === key);
  }

  protected contentOf(state: State): unknown {
    return (state as OwnState).contents[this.field.index];
  }

  /** An unset field stays out of `Object.keys`. */
  protected keep(state: State, content: unknown): void {
    const { self, contents } = state as OwnState;
    const { index, key } = this.field;
    const wasOurs = index in contents;
    contents[index] = content;
    const accessor = content !== undefined || this.isAboutToBeSet(state) ? this.shown : this.hidden;
    if (wasOurs && getterOf(self, key) === accessor.get) return;
    // A sealed or frozen instance keeps the accessor that it has, and its lazy fields still resolve.
    if (Reflect.defineProperty(self, key, accessor) || !Object.isExtensible(self)) return;
    this.keepElsewhere(state, content, wasOurs);
  }

  /** True within the mapper's call of the constructor, for a field that must then get a value. Showing it at once saves a second definition. */
  private isAboutToBeSet({ phase }: State): boolean {
    return phase === 'constructed' && constructing === this.plan && !this.field.optional;
  }

  /** Another library has a property there that cannot be replaced. */
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- for a subclass
  protected keepElsewhere(state: State, content: unknown, wasOurs: boolean): void {
    const problem = `${this.field.key}: another library holds it. Add import 'embody/mini/stores'`;
    refuse(this.plan.name, [problem]);
  }

  protected takenState(self: Dict): State | undefined {
    // A field definition replaces an accessor, and then the plain property is the truth.
    const state = Object.getOwnPropertyDescriptor(self, this.field.key)?.get && states.get(self);
    return state && this.field.index in state.contents ? state : undefined;
  }

  protected initialOf(self: Dict): unknown {
    return Object.getOwnPropertyDescriptor(self, this.field.key)?.value;
  }
}
