import { readonlyError } from '../../calls/instances.js';
import type { Mode } from '../../engine/converter.js';
import { Pending } from '../../engine/pending.js';
import { FAIL, locatedErrors, Run, type RunSettings } from '../../engine/run.js';
import { installCount } from '../../engine/services.js';
import type { Backing } from '../../metadata/backing.js';
import { bindClass } from '../../metadata/bind.js';
import { type BoundField, settledValue } from '../../metadata/bound-field.js';
import { constructing, handedOver } from '../../metadata/construct.js';
import type { Field, Plan } from '../../metadata/plan.js';
import {
  blameIfNone,
  mappingError,
  type MappingError,
  type Path,
  refuse,
} from '../../support/errors.js';
import type { Dict } from '../../support/objects.js';
import { wordedError } from '../../support/wording.js';
import { noteBuilt } from './built.js';
import { inflateOrFallBack } from './inflate-pending.js';
import type { Phase, State } from './state.js';

/** The reads under way, to name a cycle of builders. */
const reading: { pending: Pending; key: string }[] = [];

/**
 * A field whose reads and writes go through embody. One of these serves all instances of a class.
 * A subclass says where the content is kept.
 */
export abstract class ManagedField {
  /** Set where storing content is no more than assigning this property. */
  readonly storesTo: PropertyKey | undefined;
  /** The last answer of `boundTo`, which holds until a feature is installed. */
  private lastBound: BoundField | undefined;
  private boundAt = 0;

  constructor(
    readonly plan: Plan,
    readonly field: Field,
    /** The getter and setter that hold the value, once there is one. */
    readonly backing: Backing | undefined,
  ) {}

  /** An instance's state. If it has none, it gets one with these options. */
  abstract stateOf(self: Dict, mode: Mode, settings: RunSettings): State;
  /** The same, but only if this field of the instance has been taken over. */
  protected abstract takenState(self: Dict): State | undefined;
  protected abstract contentOf(state: State): unknown;
  protected abstract keep(state: State, content: unknown): void;
  /** What the constructor left in the field, its backing aside. */
  protected abstract initialOf(self: Dict): unknown;

  /** It holds for all the instance's managed fields. */
  abstract setPhase(self: Dict, mode: Mode, settings: RunSettings, phase: Phase): unknown;

  /** True if the field is to be plain data on this instance, and the prototype no longer has a setter. */
  standsAside?(self: Dict): boolean;

  protected refuseIfSealed(self: Dict): void {
    if (Object.isExtensible(self)) return;
    refuse(this.plan.name, [
      'a sealed or frozen instance cannot take managed fields. Freeze it in @Model({ after })',
    ]);
  }

  isTaken(self: Dict): boolean {
    return !!this.takenState(self);
  }

  /** The field's value or its `Pending`. Runs no coercion and no builder. */
  peek(self: Dict): unknown {
    const state = this.takenState(self);
    if (state) return this.peekIn(state);
    return this.backing ? this.backing.get?.call(self) : this.initialOf(self);
  }

  /** The same, for a field that has been taken over. */
  private peekIn(state: State): unknown {
    const content = this.contentOf(state);
    const { backing } = this;
    return backing && !(content instanceof Pending) ? backing.get?.call(state.self) : content;
  }

  /** What the field was given, whether or not that has been inflated. */
  given(self: Dict): unknown {
    const content = this.peek(self);
    if (!(content instanceof Pending)) return content;
    if (content.raw !== undefined) return content.raw;
    return this.backing?.get?.call(this.takenState(self)!.self);
  }

  /** Stores a value or a `Pending`, unchecked. */
  store(state: State, content: unknown): void {
    const { backing, field } = this;
    if (field.builder) noteBuilt(state.self, field.key, false);
    if (backing && !(content instanceof Pending) && content !== backing.get?.call(state.self)) {
      backing.set!.call(state.self, content);
    }
    this.keep(state, content);
  }

  /** As `store`, for the mapper, which may have been given a Proxy of the instance. */
  put(self: Dict, mode: Mode, settings: RunSettings, content: unknown): void {
    this.store(this.stateOf(self, mode, settings), content);
  }

  /** Takes over the field of an instance that the mapper did not make, with its initial value. */
  takeOver(state: State): void {
    if (!this.isTaken(state.self)) this.storeInitial(state, this.initialOf(state.self));
  }

  /** The same, for a field that the constructor has defined just now. */
  takeOverDefined(self: Dict, mode: Mode, settings: RunSettings): void {
    this.takeOver(this.stateOf(self, mode, settings));
  }

  protected storeInitial(state: State, initial: unknown): void {
    // A backing cannot be read yet: its storage may be set up after this.
    const waits = initial !== undefined || this.field.builder || this.backing;
    this.store(state, waits ? new Pending(initial) : undefined);
  }

  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- for a subclass
  read(state: State, receiver: Dict): unknown {
    let content = this.contentOf(state);
    if (content instanceof Pending) content = this.resolve(state, content);
    return this.backing ? this.backing.get?.call(state.self) : content;
  }

  assign(state: State, raw: unknown, receiver: Dict): void {
    const { field } = this;
    const { self, phase } = state;
    if (constructing?.target === this.plan.target && phase === 'constructed') {
      // An argument has been inflated already, and a second pass could change it again.
      const isFinished = raw === undefined ? !field.builder : raw === handedOver?.[field.key];
      return this.store(state, isFinished ? raw : new Pending(raw));
    }
    const bound = this.boundTo(state.mode);
    if (this.isLocked(state)) throw readonlyError(bound, state.settings);

    const onChange = phase === 'building' ? undefined : field.onChange;
    const old = onChange && settledValue(bound, self);
    if (raw === undefined && (field.builder || this.given(self) === undefined)) {
      // The first store clears a backing, which a `Pending` would leave as it is.
      this.store(state, undefined);
      if (field.builder) this.store(state, new Pending(undefined));
    } else if (field.lazy && !onChange && raw !== undefined) {
      this.store(state, new Pending(raw));
    } else {
      this.inflateAndStore(state, bound, new Pending(raw), this.peek(self));
    }
    onChange?.(receiver, settledValue(bound, self), old);
  }

  private isLocked({ self, phase }: State): boolean {
    if (Object.isFrozen(self)) return true;
    if (!this.field.readonly || phase === 'building') return false;
    // After a plain `new`, a readonly field takes one value.
    return phase === 'built' || this.given(self) !== undefined;
  }

  protected boundTo(mode: Mode): BoundField {
    if (this.lastBound?.mode !== mode || this.boundAt !== installCount) {
      this.lastBound = bindClass(this.plan.target, mode).fields[this.field.index]!;
      this.boundAt = installCount;
    }
    return this.lastBound;
  }

  /** The first read of a lazy value. */
  private resolve(state: State, pending: Pending): unknown {
    const bound = this.boundTo(pending.mode ?? state.mode);
    const start = reading.length > 0 ? reading.findIndex((read) => read.pending === pending) : -1;
    reading.push({ pending, key: this.field.key });
    try {
      if (start < 0) return this.settle(state, bound, pending);
      const error = cycleError(start, pending.path ?? [...bound.names[0]!]);
      throw wordedError(error, state.settings.messages);
    } catch (error) {
      locatedErrors.add(error as object);
      throw error;
    } finally {
      reading.pop();
    }
  }

  /** Replaces a `Pending` with its raw value inflated, or else with the backing's or the builder's. */
  private settle(state: State, bound: BoundField, pending: Pending): unknown {
    const { path, mode, secret } = pending;
    const source =
      pending.raw !== undefined
        ? pending
        : new Pending(this.backing?.get?.call(state.self), path, mode, secret);
    const isBuilt = source.raw === undefined;
    if (isBuilt && !this.field.builder) return void this.store(state, undefined);
    const value = this.inflateAndStore(state, bound, source, pending);
    if (isBuilt) noteBuilt(state.self, this.field.key, true);
    pending.onResolved?.(state.self);
    return value;
  }

  /** Puts a raw value through the field's steps and checks. If it fails them, the field keeps `before`. */
  private inflateAndStore(state: State, bound: BoundField, source: Pending, before: unknown) {
    const run = new Run(state.settings, (source.path ?? bound.names[0]!).slice());
    const depth = run.path.length;
    run.secret = source.secret || bound.secret;
    const value = inflateOrFallBack(bound, state.self, source, run);
    // Checks read the value from the instance, so it has to be there first.
    if (value !== FAIL && this.tryToStore(state, value, run, depth)) {
      let passed = false;
      try {
        bound.check?.(state.self, value, run, depth, 0);
        passed = run.issues.length === 0;
      } finally {
        if (!passed) this.store(state, before);
      }
    }
    for (const issue of run.issues) blameIfNone(issue, bound.info);
    return run.finish(value);
  }

  /** Stores a value. False if the class's own setter throws, which is then an issue. */
  private tryToStore(state: State, value: unknown, run: Run, depth: number): boolean {
    try {
      this.store(state, value);
      return true;
    } catch (cause) {
      run.caught(depth, 'coercion', cause);
      return false;
    }
  }
}

function cycleError(start: number, path: Path): MappingError {
  const keys = reading.slice(start).map(({ key }) => key);
  return mappingError(
    'cycle',
    `these fields need each other: ${keys.join(' → ')}`,
    { reason: 'builders' },
    path,
  );
}
