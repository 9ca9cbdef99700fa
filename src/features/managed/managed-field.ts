import { READONLY } from '../../calls/instances.js';
import type { Mode } from '../../engine/converter.js';
import { Pending } from '../../engine/pending.js';
import { FAIL, locatedErrors, Run } from '../../engine/run.js';
import { bindClass } from '../../metadata/bind.js';
import { type BoundField, settledValue } from '../../metadata/bound-field.js';
import { constructing } from '../../metadata/construct.js';
import type { Field, Plan } from '../../metadata/plan.js';
import { cached } from '../../support/cache.js';
import { mappingError, type MappingError, type Path } from '../../support/errors.js';
import type { Dict } from '../../support/objects.js';
import { givenValue, isManaged, peekField, type State, states } from './state.js';

/** The reads under way, to name a cycle of builders. */
const reading: { pending: Pending; key: string }[] = [];

/** A field whose reads and writes go through embody. One of these serves all instances of a class. */
export class ManagedField {
  // One pair of functions for each field, and not each instance, keeps instances on V8's fast path.
  private readonly shown: PropertyDescriptor;
  private readonly hidden: PropertyDescriptor;

  constructor(
    readonly plan: Plan,
    readonly field: Field,
  ) {
    const read = (self: Dict) => this.read(states.get(self)!);
    const assign = (self: Dict, value: unknown) => this.assign(states.get(self)!, value, self);
    const accessor = {
      configurable: true,
      get(this: Dict) {
        return read(this);
      },
      set(this: Dict, value: unknown) {
        assign(this, value);
      },
    };
    this.shown = { ...accessor, enumerable: true };
    this.hidden = { ...accessor, enumerable: false };
  }

  /** Stores a value or a `Pending`, unchecked. An unset field stays out of `Object.keys`. */
  store({ self, contents }: State, content: unknown): void {
    const { backing, index, key } = this.field;
    if (backing && !(content instanceof Pending) && content !== backing.get?.call(self)) {
      backing.set!.call(self, content);
    }
    contents[index] = content;
    // Reflect's version does not throw on a frozen instance, whose lazy fields must still resolve.
    Reflect.defineProperty(self, key, content === undefined ? this.hidden : this.shown);
  }

  /** Takes over the field of an instance that the mapper did not make, with its initial value. */
  takeOver(state: State): void {
    const { key, builder, backing } = this.field;
    const own = Object.getOwnPropertyDescriptor(state.self, key);
    if (own?.get) return;
    // A backing cannot be read yet: its storage may be set up after this.
    const waits = own?.value !== undefined || builder || backing;
    this.store(state, waits ? new Pending(own?.value) : undefined);
  }

  read(state: State): unknown {
    const { backing, index } = this.field;
    let content = state.contents[index];
    if (content instanceof Pending) content = this.resolve(state, content);
    return backing ? backing.get?.call(state.self) : content;
  }

  assign(state: State, raw: unknown, receiver: Dict): void {
    const { field } = this;
    const { self, phase } = state;
    if (constructing === this.plan && phase === 'constructed') {
      return this.store(state, raw === undefined && !field.builder ? undefined : new Pending(raw));
    }
    const bound = this.boundTo(state.mode);
    if (this.isLocked(state)) throw mappingError('readonly', READONLY, [...bound.names[0]!]);

    const onChange = phase === 'building' ? undefined : field.onChange;
    const old = onChange && settledValue(bound, self);
    if (raw === undefined && (field.builder || givenValue(self, field) === undefined)) {
      this.store(state, undefined);
      if (field.builder) this.store(state, new Pending(undefined));
    } else if (field.lazy && !onChange && raw !== undefined) {
      this.store(state, new Pending(raw));
    } else {
      this.inflateAndStore(state, bound, new Pending(raw));
    }
    onChange?.(receiver, settledValue(bound, self), old);
  }

  private isLocked({ self, phase }: State): boolean {
    if (Object.isFrozen(self)) return true;
    if (!this.field.readonly || phase === 'building') return false;
    // After a plain `new`, a readonly field takes one value.
    return phase === 'built' || givenValue(self, this.field) !== undefined;
  }

  private boundTo(mode: Mode): BoundField {
    return bindClass(this.plan.target, mode).fields[this.field.index]!;
  }

  /** The first read of a value that was put off. */
  private resolve(state: State, pending: Pending): unknown {
    const { field } = this;
    const bound = this.boundTo(pending.mode ?? state.mode);
    const start = reading.findIndex((read) => read.pending === pending);
    reading.push({ pending, key: field.key });
    try {
      if (start >= 0) throw cycleError(start, pending.path ?? [...bound.names[0]!]);
      const raw = givenValue(state.self, field);
      if (raw === undefined && !field.builder) return void this.store(state, undefined);
      const value = this.inflateAndStore(state, bound, { ...pending, raw });
      pending.onResolved?.();
      return value;
    } catch (error) {
      locatedErrors.add(error as object);
      throw error;
    } finally {
      reading.pop();
    }
  }

  /** Puts a raw value through the field's steps and checks, and keeps it only if it passes. */
  private inflateAndStore(state: State, bound: BoundField, { raw, path, secret }: Pending) {
    const { self } = state;
    const run = new Run(state.settings, [...(path ?? bound.names[0]!)]);
    const depth = run.path.length;
    const before = peekField(self, this.field);
    run.secret = secret || bound.secret;
    const value = inflateOrFallBack(bound, self, raw, run);
    if (value === FAIL) return run.finish(value);
    // Checks read the value from the instance, so it has to be there first.
    if (run.attempt(depth, 'coercion', () => this.store(state, value)) === FAIL) {
      return run.finish(value);
    }
    let passed = false;
    try {
      bound.check?.(self, value, run, depth, 0);
      passed = run.issues.length === 0;
    } finally {
      if (!passed) this.store(state, before);
    }
    return run.finish(value);
  }
}

function cycleError(start: number, path: Path): MappingError {
  const keys = reading.slice(start).map(({ key }) => key);
  return mappingError('cycle', `these fields need each other: ${keys.join(' → ')}`, path);
}

function inflateOrFallBack(field: BoundField, self: Dict, raw: unknown, run: Run): unknown {
  const depth = run.path.length;
  const inflate = (value: unknown) =>
    value === FAIL || value === undefined ? value : field.step('inflater')(value, run, depth, self);
  let value = inflate(raw);
  // A blank stands for an absent key, while undefined unsets an optional field.
  if (value === undefined && (raw !== undefined || field.builds || !field.optional)) {
    value = inflate(run.attempt(depth, 'coercion', () => fallbackFor(field, self)));
  }
  if (value === undefined && field.required) return run.mismatch(depth, field.type.expected, value);
  return value;
}

function fallbackFor(field: BoundField, self: Dict): unknown {
  const { builder } = field.declared;
  if (typeof builder === 'string') return (self[builder] as () => unknown)();
  return builder ? builder(self) : field.initialValue(self);
}

const byPlan = new WeakMap<Plan, (ManagedField | undefined)[]>();

/** By field index. */
export const managedFieldsOf = (plan: Plan) =>
  cached(byPlan, plan, () =>
    plan.fields.map((field) =>
      isManaged(field, plan.options) ? new ManagedField(plan, field) : undefined,
    ),
  );
