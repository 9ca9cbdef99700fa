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
import { setWasBuilt } from './built.js';
import { inflateOrFallBack } from './inflate-pending.js';
import type { Phase, State } from './state.js';

/** The stack of lazy reads in progress, used to detect and report a cycle of builders. */
const activeReads: { pending: Pending; key: string }[] = [];

/**
 * A field whose reads and writes go through embody. One object serves all instances of a class.
 * Subclasses decide where the field's content, a value or a `Pending`, is stored. To "take over" a
 * field is to move what the constructor left in it into that storage.
 */
export abstract class ManagedField {
  /** The property that holds the content, if a plain assignment is enough to store it. */
  readonly storesTo: PropertyKey | undefined;
  /** The cached result of `getBoundField`, valid until a feature is installed. */
  private lastBound: BoundField | undefined;
  private boundAt = 0;

  constructor(
    readonly plan: Plan,
    readonly field: Field,
    /** The class's own getter and setter, which hold the value once it is inflated. */
    readonly backing: Backing | undefined,
  ) {}

  /** Returns the instance's state, and first creates it with these options if there is none. */
  abstract ensureState(self: Dict, mode: Mode, settings: RunSettings): State;
  /** Returns the instance's state, or undefined if this field has not been taken over on it. */
  protected abstract getStateIfTakenOver(self: Dict): State | undefined;
  /** Returns the stored content: a value, a `Pending` or undefined. */
  protected abstract getContent(state: State): unknown;
  /** Writes the content to the subclass's storage. Unlike `store`, it does not call the backing. */
  protected abstract setContent(state: State, content: unknown): void;
  /** Returns the value that the constructor left in the field, ignoring the backing. */
  protected abstract getInitialValue(self: Dict): unknown;

  /** Sets the instance's phase and options, which all its managed fields share. */
  abstract setPhase(self: Dict, mode: Mode, settings: RunSettings, phase: Phase): unknown;

  /**
   * Returns true if the field must be plain data on this instance, after removing embody's
   * accessors from its prototypes.
   */
  releaseIfPlainData?(self: Dict): boolean;

  /** Throws a `DefinitionError` if the instance is not extensible. */
  protected refuseIfSealed(self: Dict): void {
    if (Object.isExtensible(self)) return;
    refuse(this.plan.name, [
      'a sealed or frozen instance cannot take managed fields. Freeze it in @Model({ after })',
    ]);
  }

  /** True if embody already stores this field's content for the instance. */
  isTakenOver(self: Dict): boolean {
    return !!this.getStateIfTakenOver(self);
  }

  /** Returns the field's value or its `Pending`. Runs no coercion and no builder. */
  peek(self: Dict): unknown {
    const state = this.getStateIfTakenOver(self);
    if (state) return this.peekTakenOver(state);
    return this.backing ? this.backing.get?.call(self) : this.getInitialValue(self);
  }

  /** Like `peek`, for a field that has been taken over. */
  private peekTakenOver(state: State): unknown {
    const content = this.getContent(state);
    const { backing } = this;
    return backing && !(content instanceof Pending) ? backing.get?.call(state.self) : content;
  }

  /** Returns the field's value, or its raw value if it has not been inflated yet. */
  getGivenValue(self: Dict): unknown {
    const content = this.peek(self);
    if (!(content instanceof Pending)) return content;
    if (content.raw !== undefined) return content.raw;
    return this.backing?.get?.call(this.getStateIfTakenOver(self)!.self);
  }

  /** Stores a value or a `Pending` without validation. A changed value also goes to the backing. */
  store(state: State, content: unknown): void {
    const { backing, field } = this;
    if (field.builder) setWasBuilt(state.self, field.key, false);
    if (backing && !(content instanceof Pending) && content !== backing.get?.call(state.self)) {
      backing.set!.call(state.self, content);
    }
    this.setContent(state, content);
  }

  /**
   * Like `store`, but looks up the state. The mapper calls it, with the instance or a Proxy of it.
   */
  storeOnInstance(self: Dict, mode: Mode, settings: RunSettings, content: unknown): void {
    this.store(this.ensureState(self, mode, settings), content);
  }

  /** Takes over the field, with its initial value, on an instance that the mapper did not make. */
  takeOver(state: State): void {
    if (!this.isTakenOver(state.self)) this.storeInitial(state, this.getInitialValue(state.self));
  }

  /** Like `takeOver`, for a field that the constructor has just defined. */
  takeOverDefined(self: Dict, mode: Mode, settings: RunSettings): void {
    this.takeOver(this.ensureState(self, mode, settings));
  }

  /** Stores the constructor's initial value as a `Pending`, to be inflated on its first read. */
  protected storeInitial(state: State, initial: unknown): void {
    // A backing cannot be read yet: its storage may be set up after this.
    const waits = initial !== undefined || this.field.builder || this.backing;
    this.store(state, waits ? new Pending(initial) : undefined);
  }

  /**
   * Implements the getter: resolves a `Pending`, and returns the value. `receiver` is the getter's
   * `this`, which may be a Proxy.
   */
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- for a subclass
  read(state: State, receiver: Dict): unknown {
    let content = this.getContent(state);
    if (content instanceof Pending) content = this.resolvePending(state, content);
    return this.backing ? this.backing.get?.call(state.self) : content;
  }

  /**
   * Implements the setter: inflates, validates and stores `raw`, then calls `onChange`. Throws if
   * the value is invalid or the field is locked. Inflation is deferred to the first read during the
   * mapper's call of the constructor, and for a lazy field with no `onChange` to call.
   */
  assign(state: State, raw: unknown, receiver: Dict): void {
    const { field } = this;
    const { self, phase } = state;
    if (constructing?.target === this.plan.target && phase === 'constructed') {
      // An argument has been inflated already, and a second pass could change it again.
      const isFinished = raw === undefined ? !field.builder : raw === handedOver?.[field.key];
      return this.store(state, isFinished ? raw : new Pending(raw));
    }
    const bound = this.getBoundField(state.mode);
    if (this.isLocked(state)) throw readonlyError(bound, state.settings);

    const onChange = phase === 'building' ? undefined : field.onChange;
    const old = onChange && settledValue(bound, self);
    if (raw === undefined && (field.builder || this.getGivenValue(self) === undefined)) {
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

  /**
   * True if assignment must throw: the instance is frozen, or the field is readonly and no longer
   * settable.
   */
  private isLocked({ self, phase }: State): boolean {
    if (Object.isFrozen(self)) return true;
    if (!this.field.readonly || phase === 'building') return false;
    // After a plain `new`, a readonly field takes one value.
    return phase === 'built' || this.getGivenValue(self) !== undefined;
  }

  /** Returns this field bound to `mode`. */
  protected getBoundField(mode: Mode): BoundField {
    if (this.lastBound?.mode !== mode || this.boundAt !== installCount) {
      this.lastBound = bindClass(this.plan.target, mode).fields[this.field.index]!;
      this.boundAt = installCount;
    }
    return this.lastBound;
  }

  /** Resolves a `Pending` on its first read. Throws if builders depend on each other in a cycle. */
  private resolvePending(state: State, pending: Pending): unknown {
    const bound = this.getBoundField(pending.mode ?? state.mode);
    const start =
      activeReads.length > 0 ? activeReads.findIndex((read) => read.pending === pending) : -1;
    activeReads.push({ pending, key: this.field.key });
    try {
      if (start < 0) return this.inflatePending(state, bound, pending);
      const error = makeBuilderCycleError(start, pending.path ?? [...bound.names[0]!]);
      throw wordedError(error, state.settings.messages);
    } catch (error) {
      locatedErrors.add(error as object);
      throw error;
    } finally {
      activeReads.pop();
    }
  }

  /**
   * Replaces a `Pending` with an inflated value, and returns it. The input is the raw value, or
   * else the backing's value, or else the builder's.
   */
  private inflatePending(state: State, bound: BoundField, pending: Pending): unknown {
    const { path, mode, secret } = pending;
    const source =
      pending.raw !== undefined
        ? pending
        : new Pending(this.backing?.get?.call(state.self), path, mode, secret);
    const isBuilt = source.raw === undefined;
    if (isBuilt && !this.field.builder) return void this.store(state, undefined);
    const value = this.inflateAndStore(state, bound, source, pending);
    if (isBuilt) setWasBuilt(state.self, this.field.key, true);
    pending.onResolved?.(state.self);
    return value;
  }

  /**
   * Inflates, stores and validates a raw value, and returns the result. On failure it throws, and
   * the field keeps the content `before`.
   */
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

  /** Stores a value. If the class's own setter throws, reports an issue and returns false. */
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

/** Makes the error that lists the fields in a cycle, from `activeReads[start]` on. */
function makeBuilderCycleError(start: number, path: Path): MappingError {
  const keys = activeReads.slice(start).map(({ key }) => key);
  return mappingError(
    'cycle',
    `these fields need each other: ${keys.join(' → ')}`,
    { reason: 'builders' },
    path,
  );
}
