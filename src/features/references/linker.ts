import type { InstanceWalker } from '../../calls/instance-walker.js';
import type { Converter, Mode } from '../../engine/converter.js';
import { Pending } from '../../engine/pending.js';
import { Postponed } from '../../engine/postponed.js';
import { FAIL, type Run, runExtra } from '../../engine/run.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { cached } from '../../support/cache.js';
import { hide } from '../../support/hidden-slot.js';
import { define, type Dict, get } from '../../support/objects.js';
import { IdIndex } from './ids.js';
import { type Reference, resolveExternalId } from './reference.js';
import { type GraphVisitor, makeGraphWalker, standIns } from './walk.js';

/** The run's `Linker`, set while it inflates a document that has references. */
export const linkers = runExtra<Linker>();

/** Work that waits until the document is linked. */
export class LateWork extends Postponed {}

/** A call's root type, with what is needed to link its documents. */
export interface LinkedRoot {
  type: Converter;
  mode: Mode;
  references: Reference[];
  /** True if the field may contain an object that a reference points to. */
  holdsTargets(field: BoundField): boolean;
}

/** The state of a value's object graph before a change. */
interface GraphSnapshot {
  /** The objects that it contained, as opposed to those that it only referred to. */
  held: Set<object>;
  /** The objects that it referred to, by id. */
  referred: IdIndex;
  /** For each reference, the id that each object it pointed to had. */
  ids: Map<Reference, Map<object, unknown>>;
}

/**
 * Links one document. An id may come before its object, so each reference first gets a stand-in
 * that has only the id. Once the document is inflated, the stand-ins are replaced by the objects.
 */
export class Linker {
  private before: GraphSnapshot | undefined;
  private lastWalker: InstanceWalker | undefined;
  private readonly undoers: (() => void)[] = [];

  constructor(
    private readonly root: LinkedRoot,
    private readonly run: Run,
  ) {}

  /**
   * Records the objects and references of a value that is about to change, for resolving ids later.
   */
  takeSnapshot(value: object, depth: number): void {
    const before: GraphSnapshot = { held: new Set(), referred: this.newIndex(), ids: new Map() };
    this.walk(value, depth, {
      instance: (self) => before.held.add(self),
      reference(reference, other, _, at) {
        before.referred.add(other as Dict, at);
        const ids = cached(before.ids, reference, () => new Map<object, unknown>());
        ids.set(other, get(other as Dict, reference.by));
      },
    });
    this.before = before;
  }

  /**
   * Makes the stand-in that a reference holds until `link` is called, and schedules a check that
   * reports it if it was never replaced.
   */
  makeStandIn(reference: Reference, id: unknown, depth: number): object {
    const { run } = this;
    const standIn = Object.create(reference.target.prototype as object) as object;
    define(standIn, reference.by, id, true);
    const state = hide(standIns, standIn, { reference, isReplaced: false });
    const check = () =>
      state.isReplaced || run.fail(depth, 'coercion', OUT_OF_REACH, { reason: 'unlinked' });
    run.tasks.push(new LateWork(run, depth, check));
    return standIn;
  }

  /**
   * Indexes the instances in a value, points each reference at its object, and returns the value.
   */
  link(value: unknown, depth: number): unknown {
    const held = this.newIndex();
    this.walk(value, depth, {
      instance: (self, boundClass, at) => this.indexInstance(held, self, boundClass, at),
    });
    return this.walk(value, depth, {
      reference: (reference, current, replace, at) => {
        if (this.run.shouldStop(undefined, at)) return;
        const object = this.findTarget(held, reference, current, at);
        if (object === FAIL || object === current) return;
        if (this.run.attempt(at, 'coercion', () => replace(object)) === FAIL) return;
        const state = standIns.get(current);
        if (state) state.isReplaced = true;
        if (this.before) this.undoers.push(() => replace(current));
      },
    });
  }

  /** Restores the references that `link` replaced in a value that was being changed. */
  undo(): void {
    // A new immutable instance has been frozen since, and is about to be thrown away.
    for (const undo of this.undoers.reverse()) this.run.tryQuietly(undo);
    this.lastWalker?.refillSets();
  }

  /** Adds an instance to the index, and reports an issue if its id is a duplicate. */
  private indexInstance(
    held: IdIndex,
    self: Dict,
    { fields, plan }: BoundClass,
    depth: number,
  ): void {
    const doubled = held.add(self, depth);
    if (!doubled || this.run.shouldStop(undefined, depth)) return;
    const { target, by } = doubled;
    const inner = this.run.enter(depth, fields[plan.byKey.get(by)!.index]!.names[0]!);
    this.run.fail(inner, 'constraint', `an earlier ${target.name} has the same ${by}`, {
      reason: 'duplicate_id',
    });
  }

  /** Returns the object that a reference should point to in place of `current`, or `FAIL`. */
  private findTarget(held: IdIndex, reference: Reference, current: object, depth: number): unknown {
    const id = get(current as Dict, reference.by);
    if (standIns.get(current))
      return held.get(reference, id) ?? this.findExternalTarget(reference, id, depth);
    // An instance that the program gave stays, unless a change has given its id to another.
    if (!this.before) return current;
    const oldId = this.before.ids.get(reference)?.get(current) ?? id;
    const found = held.get(reference, oldId) ?? held.get(reference, id);
    return (
      found ??
      (this.before.held.has(current) ? this.findExternalTarget(reference, id, depth) : current)
    );
  }

  /**
   * Finds an object that is not in the document. Reuses one that the value already referred to, and
   * otherwise calls the reference's `resolve`.
   */
  private findExternalTarget(reference: Reference, id: unknown, depth: number): unknown {
    const known = this.before?.referred.get(reference, id);
    if (known && !this.before!.held.has(known)) return known;
    return resolveExternalId(reference, id, this.run, depth);
  }

  private newIndex(): IdIndex {
    return new IdIndex(this.root.references, this.run, this.root.mode);
  }

  /**
   * Walks a value with `visitor`, and returns it or the visitor's replacement. Resolves the lazy
   * fields that may contain a reference's target.
   */
  private walk(value: unknown, depth: number, visitor: GraphVisitor): unknown {
    const { type, mode, holdsTargets } = this.root;
    const forces = (field: BoundField, content: unknown) =>
      content instanceof Pending && content.raw !== undefined && holdsTargets(field);
    this.lastWalker = makeGraphWalker(this.run, { ...visitor, forces });
    return this.lastWalker.walk(type, value, mode, depth);
  }
}

const OUT_OF_REACH =
  'this reference cannot be linked, since a coercion or a setter has not kept it';
