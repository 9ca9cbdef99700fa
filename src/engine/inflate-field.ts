import { canHold, getAt, spelledIn } from '../support/key-paths.js';
import { type Dict, put } from '../support/objects.js';
import { AN_ARRAY, AN_OBJECT } from './expectation.js';
import { refuseIfFrozen } from './frozen.js';
import { type FieldProgram, locate, type Receiver } from './program.js';
import { FAIL, type Run } from './run.js';

/**
 * Inflates one field of a JSON object and stores it on the receiver. The methods that return a
 * boolean return false after reporting an issue.
 */
export class FieldInflater {
  readonly hasDefault: boolean;

  constructor(
    readonly field: FieldProgram,
    private readonly receiver: Receiver,
  ) {
    this.hasDefault = receiver !== 'partial' && !!field.defaultFor;
    // Build the step now, so that a mistake in a nested class's definition is thrown at once.
    if (field.reads && !field.type.primitive) field.step('inflater');
  }

  /** Inflates and stores the field's value from `input`, or handles its absence. */
  fill(self: Dict, input: Dict, run: Run, depth: number): boolean {
    const content = this.readContent(self, input, run, depth);
    if (content === undefined) return this.fillAbsent(self, input, run, depth);
    return this.store(self, content, run, depth);
  }

  /** Inflates and stores the value that `produce` returns. What it throws becomes an issue. */
  fillWith(self: Dict, produce: () => unknown, run: Run, depth: number, input?: Dict): boolean {
    const raw = run.attempt(run.enter(depth, this.field.names[0]!), 'coercion', produce);
    return this.fillWithRaw(self, raw, run, depth, input);
  }

  /** Inflates and stores the raw value of a default or an initializer. */
  fillWithRaw(self: Dict, raw: unknown, run: Run, depth: number, input?: Dict): boolean {
    const { field } = this;
    const inner = run.enter(depth, field.names[0]!);
    const content = raw === FAIL ? raw : field.intake('default')(raw, run, inner, self, input);
    const isStored = this.store(self, content, run, depth);
    if (!isStored) run.blame(field, depth);
    return isStored;
  }

  /**
   * Stores the default, unless the input gave a value. It is called after the other fields are set,
   * since a default may read them.
   */
  fillDefault(self: Dict, input: Dict, run: Run, depth: number): boolean {
    const { field } = this;
    const wasGiven = field.reads && getAt(input, locate(field, input)) !== undefined;
    const given = () => (this.receiver === 'instance' ? field.access.given(self) : self[field.key]);
    if (wasGiven && given() !== undefined) return true;
    return this.fillWith(self, () => field.defaultFor!(self), run, depth, input);
  }

  /**
   * Converts the field's value in `input`. Returns what to store, undefined if it is absent, or
   * `FAIL`.
   */
  private readContent(self: Dict, input: Dict, run: Run, depth: number): unknown {
    const { field } = this;
    if (!field.reads) return undefined;
    const keys = locate(field, input);
    const raw = getAt(input, keys);
    const isPartial = this.receiver === 'partial';
    if (raw === undefined && (isPartial || !field.type.takesAbsent)) return undefined;
    const intake = isPartial ? field.step('inflater') : field.intake('input');
    return intake(raw, run, run.enter(depth, keys), self, input);
  }

  /**
   * Handles an absent value: keeps the initializer's, leaves room for a default, or reports it
   * missing.
   */
  private fillAbsent(self: Dict, input: Dict, run: Run, depth: number): boolean {
    const { field, receiver, hasDefault } = this;
    const { access } = field;
    if (field.reads && !this.checkParentKeys(input, run, depth)) return false;
    if (receiver === 'partial' || field.computed) return true;
    if (field.mustBeSent) return this.refuseAbsent(input, run, depth);

    const initial = receiver === 'instance' ? access.given(self) : undefined;
    if (access.takesOver && !hasDefault && (initial !== undefined || field.builds)) {
      return this.fillWith(self, () => initial, run, depth, input);
    }
    // This keeps the field's place among the keys, and clears an initializer that a default overrides.
    if (access.takesOver || (hasDefault && !access.runsCode)) {
      this.store(self, undefined, run, depth);
    }
    if (hasDefault || field.mayLack || initial !== undefined) return true;
    // A draft has no initializers, so only the class can tell whether the field would have one.
    return (receiver === 'draft' && !field.required) || this.refuseAbsent(input, run, depth);
  }

  private refuseAbsent(input: Dict, run: Run, depth: number): false {
    this.field.reportMissing(input, run, depth);
    return false;
  }

  /**
   * Reports a key on the way to a nested name that holds neither null nor the object or array
   * needed.
   */
  private checkParentKeys(input: Dict, run: Run, depth: number): boolean {
    const name = spelledIn(input, this.field.names[0]!);
    for (let length = 1; length < name.length; length++) {
      const keys = name.slice(0, length);
      const holder = getAt(input, keys);
      if (holder == null || canHold(holder, name[length]!)) continue;
      const inner = run.enter(depth, keys);
      // Every field under this key finds the same fault, so report it only once.
      const isReported = run.issues.some(
        ({ path }) => path.length === inner && path.every((key, at) => key === run.path[at]),
      );
      const wanted = typeof name[length] === 'number' ? AN_ARRAY : AN_OBJECT;
      if (!isReported)
        run.withSecrecy(this.field.secret, () => run.mismatch(inner, wanted, holder));
      return false;
    }
    return true;
  }

  /** Stores converted content on the receiver. Returns false if it is `FAIL`, or a setter throws. */
  protected store(self: Dict, content: unknown, run: Run, depth: number): boolean {
    if (content === FAIL) return false;
    const { field } = this;
    try {
      if (this.receiver === 'instance') field.access.store(self, content, run.settings);
      else put(self, field.key, content);
      return true;
    } catch (cause) {
      return this.reportSetter(cause, self, run, depth);
    }
  }

  /** Reports what the class's own setter threw as an issue. */
  reportSetter(cause: unknown, self: Dict, run: Run, depth: number): false {
    run.caught(run.enter(depth, this.field.names[0]!), 'coercion', refuseIfFrozen(cause, self));
    return false;
  }
}
