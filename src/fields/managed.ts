import { construct, constructing, sampleOf } from '../metadata/construct.js';
import {
  backingOf,
  type Field,
  intercepted,
  isComputed,
  type Plan,
  planOf,
} from '../metadata/plan.js';
import { mappingError, refuse } from '../support/errors.js';
import {
  cached,
  classOf,
  clone,
  define,
  type Dict,
  isBuiltInKey,
  put,
} from '../support/objects.js';
import { FAIL } from '../types/converter.js';
import { lazyErrors, Run, type Settings } from '../types/run.js';
import { type Binding, bindingsOf, ownBinding } from './binding.js';
import { showFields } from './inspect.js';
import { given, peek, Pending, type State, states } from './state.js';

// One pair of descriptors per field, not per instance, keeps instances on V8's fast path.
const descriptors = new WeakMap<Field, PropertyDescriptor[]>();

function descriptorsOf(field: Field): PropertyDescriptor[] {
  const accessor = {
    configurable: true,
    get(this: object) {
      return read(states.get(this)!, field);
    },
    set(this: object, value: unknown) {
      assign(states.get(this)!, field, value, this);
    },
  };
  return [false, true].map((enumerable) => ({ ...accessor, enumerable }));
}

export function stateOf(self: Dict, plan: Plan, settings: Settings): State {
  const state = states.get(self);
  if (state) return state;
  if (!Object.isExtensible(self)) {
    refuse(plan.name, [
      'a sealed or frozen instance cannot take managed fields. Freeze it in @Model({ after })',
    ]);
  }
  showFields(plan.target.prototype as object);
  return states.set(self, { self, plan, settings, cells: [], built: undefined });
}

/** Stores a value or a `Pending`, unchecked. An unset field stays out of `Object.keys`. */
export function hold(state: State, field: Field, cell: unknown): void {
  const { self } = state;
  const { backing } = field;
  if (backing && !(cell instanceof Pending) && cell !== backing.get?.call(self)) {
    backing.set!.call(self, cell);
  }
  state.cells[field.index] = cell;
  const pair = descriptors.get(field) ?? cached(descriptors, field, () => descriptorsOf(field));
  // Reflect's version does not throw on a frozen instance, whose lazy fields must still resolve.
  Reflect.defineProperty(self, field.key, pair[+(cell !== undefined)]!);
}

/** As `hold`, for any field of any instance. */
export function poke(
  self: Dict,
  plan: Plan,
  field: Field,
  cell: unknown,
  settings: Settings,
): void {
  if (field.managed) hold(stateOf(self, plan, settings), field, cell);
  else if (cell === undefined && !field.backing) delete self[field.key];
  else put(self, field.key, cell);
}

/** Takes over a field of an instance that the mapper did not make, with its initial value. */
export function adopt(self: Dict, plan: Plan, field: Field, settings: Settings): State {
  const state = stateOf(self, plan, settings);
  const own = Object.getOwnPropertyDescriptor(self, field.key);
  if (!own?.get) {
    // A backing cannot be read yet: its storage may be set up after this.
    const waits = own?.value !== undefined || field.builder || field.backing;
    hold(state, field, waits ? new Pending(own?.value) : undefined);
  }
  return state;
}

/** The reads under way, to name a cycle of builders. */
const reading: [Pending, Field][] = [];

/** The raw value for a field that is given none. */
export function fallbackFor(self: Dict, plan: Plan, field: Field): unknown {
  const make = field.builder ?? field.default;
  if (typeof field.builder === 'string') return (self[field.builder] as () => unknown)();
  if (typeof make === 'function') return (make as (self: object) => unknown)(self);
  if (make !== undefined) return clone(make);
  return given(sampleOf(plan), field) === undefined ? undefined : given(construct(plan), field);
}

/** Puts `raw` through the steps and the rules, and stores it only if it passes. */
function commit(state: State, binding: Binding, raw: unknown, from?: Pending): unknown {
  const { self, plan } = state;
  const { field, type, names, rules } = binding;
  const run = new Run(state.settings, [...(from?.path ?? names[0]!)]);
  const depth = run.path.length;
  const before = peek(self, field);
  run.secret = from?.secret || field.output === false;
  const inflate = (value: unknown) =>
    value === FAIL || value === undefined
      ? value
      : binding.step('inflater')(value, run, depth, self);
  let value = inflate(raw);
  // A blank stands for an absent key, while undefined unsets an optional field.
  if (value === undefined && (raw !== undefined || field.builder || !field.optional)) {
    value = inflate(run.attempt(depth, 'coercion', () => fallbackFor(self, plan, field)));
  }
  if (value === undefined && binding.info.required) run.mismatch(depth, type.expected, value);
  else if (
    value !== FAIL &&
    run.attempt(depth, 'coercion', () => hold(state, field, value)) !== FAIL
  ) {
    let passed = false;
    try {
      // Rules read the value from the instance, so it has to be there first.
      rules?.check(self, value, run, depth, 0);
      passed = run.issues.length === 0;
    } finally {
      if (!passed) hold(state, field, before);
    }
  }
  return run.finish(value);
}

function settle(state: State, field: Field, pending: Pending): unknown {
  const { self, plan, settings } = state;
  const binding = bindingsOf(plan, pending.mode ?? settings.mode.plain)[field.index]!;
  const start = reading.findIndex(([other]) => other === pending);
  reading.push([pending, field]);
  try {
    if (start >= 0) {
      const keys = reading.slice(start).map(([, { key }]) => key);
      const path = pending.path ?? [...binding.names[0]!];
      throw mappingError('cycle', `these fields need each other: ${keys.join(' → ')}`, path);
    }
    const raw = given(self, field);
    if (raw === undefined && !field.builder) return void hold(state, field, undefined);
    const value = commit(state, binding, raw, pending);
    pending.onSettled?.(value);
    return value;
  } catch (error) {
    lazyErrors.add(error as object);
    throw error;
  } finally {
    reading.pop();
  }
}

function read(state: State, field: Field): unknown {
  let cell = state.cells[field.index];
  if (cell instanceof Pending) cell = settle(state, field, cell);
  return field.backing ? field.backing.get?.call(state.self) : cell;
}

/** The value that `onChange` is told was there. Nothing is built for it, and a bad one is none. */
export function oldValue(self: Dict, field: Field): unknown {
  try {
    return given(self, field) === undefined ? undefined : self[field.key];
  } catch {
    return undefined;
  }
}

export const READONLY = 'the field is readonly';

function assign(state: State, field: Field, raw: unknown, receiver: object): void {
  const { self, plan, settings, built } = state;
  if (constructing === plan && built === undefined) {
    return hold(state, field, raw === undefined && !field.builder ? undefined : new Pending(raw));
  }
  const binding = ownBinding(plan, settings.mode, field.index);
  // After a plain `new`, a readonly field takes one value.
  if (Object.isFrozen(self) || (field.readonly && (built ?? given(self, field) !== undefined))) {
    throw mappingError('readonly', READONLY, [...binding.names[0]!]);
  }
  const onChange = built === false ? undefined : field.onChange;
  const old = onChange && oldValue(self, field);
  if (raw === undefined && (field.builder || given(self, field) === undefined)) unset(state, field);
  else if (field.lazy && !onChange && raw !== undefined) hold(state, field, new Pending(raw));
  else commit(state, binding, raw);
  onChange?.(receiver, oldValue(self, field), old);
}

export function unset(state: State, field: Field): void {
  hold(state, field, undefined);
  if (field.builder) hold(state, field, new Pending(undefined));
}

/** Puts an accessor on a prototype, so that a plain `new` is taken over at the first touch. */
export function intercept(prototype: object, key: string, settings: Settings): void {
  const backing = backingOf(prototype, key);
  function managedIn(self: Dict): [State, Field] | undefined {
    // Not for the prototype itself, nor for `super.x` from behind the instance's own accessor.
    if (self === classOf(self).prototype || Object.hasOwn(self, key)) return undefined;
    const plan = planOf(classOf(self));
    const field = plan.byKey.get(key);
    return field?.managed ? [adopt(self, plan, field, settings), field] : undefined;
  }
  function get(this: Dict) {
    const found = managedIn(this);
    return found ? read(...found) : backing?.get?.call(this);
  }
  function set(this: Dict, value: unknown) {
    const found = managedIn(this);
    if (!found) return backing ? backing.set!.call(this, value) : define(this, key, value, true);
    const [state, field] = found;
    // An initializer is an assignment here, and is told from a real one so as not to fire onChange.
    const initializes =
      field.onChange &&
      !backing &&
      !constructing &&
      given(sampleOf(state.plan), field) !== undefined;
    if (initializes) hold(state, field, new Pending(value));
    else assign(state, field, value, this);
  }
  // The prototype's `constructor`, and members such as `toString`, must stay as they are.
  if (isComputed(backing) || isBuiltInKey(key)) return;
  intercepted.set(get, backing);
  Object.defineProperty(prototype, key, { get, set, configurable: true });
}
