import type { Mode } from '../../engine/converter.js';
import type { RunSettings } from '../../engine/run.js';
import type { Field, Plan } from '../../metadata/plan.js';
import { hiddenSlot } from '../../support/hidden-slot.js';
import type { Dict } from '../../support/objects.js';
import { ManagedField } from './managed-field.js';
import type { Phase, State } from './state.js';

interface OwnState extends State {
  /** By field index: a value or a `Pending`. */
  readonly contents: unknown[];
}

const states = hiddenSlot<OwnState>();

/** The state of the instance that is being built, which is quicker to find here than on it. */
let newest: State | undefined;

/** A managed field that is an accessor of each instance's own, so that it looks like data. */
export class OwnField extends ManagedField {
  // One pair of functions for each field, and not each instance, keeps instances on V8's fast path.
  protected readonly shown: PropertyDescriptor;
  private readonly hidden: PropertyDescriptor;

  constructor(plan: Plan, field: Field) {
    super(plan, field, field.backing);
    const read = (self: Dict) => this.read(states.get(self)!);
    const assign = (self: Dict, value: unknown) => this.assign(states.get(self)!, value, self);
    this.shown = {
      get(this: Dict) {
        return read(this);
      },
      set(this: Dict, value: unknown) {
        assign(this, value);
      },
      enumerable: true,
      configurable: true,
    };
    this.hidden = { ...this.shown, enumerable: false };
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

  setPhase(self: Dict, mode: Mode, settings: RunSettings, phase: Phase): void {
    const state = this.stateOf(self, mode, settings);
    state.mode = mode;
    state.settings = settings;
    state.phase = phase;
    newest = phase === 'building' ? state : undefined;
  }

  protected contentOf(state: State): unknown {
    return (state as OwnState).contents[this.field.index];
  }

  /** An unset field stays out of `Object.keys`. */
  protected keep(state: State, content: unknown): void {
    (state as OwnState).contents[this.field.index] = content;
    const accessor = content === undefined ? this.hidden : this.shown;
    // Reflect's version does not throw on a frozen instance, whose lazy fields must still resolve.
    Reflect.defineProperty(state.self, this.field.key, accessor);
  }

  protected takenState(self: Dict): State | undefined {
    // A field definition replaces an accessor, and then the plain property is the truth.
    return Object.getOwnPropertyDescriptor(self, this.field.key)?.get && states.get(self);
  }

  protected initialOf(self: Dict): unknown {
    return Object.getOwnPropertyDescriptor(self, this.field.key)?.value;
  }
}
