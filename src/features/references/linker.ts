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
import { findOutside, type Reference } from './reference.js';
import { type GraphVisitor, graphWalker, standIns } from './walk.js';

/** Set on a run while it inflates a document that has references. */
export const linkers = runExtra<Linker>();

/** Work that waits until the document is linked. */
export class LateWork extends Postponed {}

/** A type at the root of calls, and what it takes to link its documents. */
export interface LinkedRoot {
  type: Converter;
  mode: Mode;
  references: Reference[];
  /** May this field hold an object that is referred to? */
  holdsTargets(field: BoundField): boolean;
}

/** A value that is being changed, as it was. */
interface Before {
  /** The objects that it held, and did not only refer to. */
  held: Set<object>;
  referred: IdIndex;
  /** The id by which each of its references went. */
  ids: Map<Reference, Map<object, unknown>>;
}

/**
 * Links one document. An id may come before its object, so each reference first gets a stand-in,
 * which has only the id. Once the document is whole, the stand-ins give way to the objects.
 */
export class Linker {
  private before: Before | undefined;
  private lastWalker: InstanceWalker | undefined;
  private readonly undoers: (() => void)[] = [];

  constructor(
    private readonly root: LinkedRoot,
    private readonly run: Run,
  ) {}

  /** Notes the objects of a value that is about to be changed, so that ids can name them. */
  startFrom(value: object, depth: number): void {
    const before: Before = { held: new Set(), referred: this.newIndex(), ids: new Map() };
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

  /** What a reference holds until `link` is called. */
  refer(reference: Reference, id: unknown, depth: number): object {
    const { run } = this;
    const standIn = Object.create(reference.target.prototype as object) as object;
    define(standIn, reference.by, id, true);
    const state = hide(standIns, standIn, { reference, isReplaced: false });
    const check = () =>
      state.isReplaced || run.fail(depth, 'coercion', OUT_OF_REACH, { reason: 'unlinked' });
    run.tasks.push(new LateWork(run, depth, check));
    return standIn;
  }

  /** Gives the value with its references linked. */
  link(value: unknown, depth: number): unknown {
    const held = this.newIndex();
    this.walk(value, depth, {
      instance: (self, boundClass, at) => this.enrol(held, self, boundClass, at),
    });
    return this.walk(value, depth, {
      reference: (reference, current, replace, at) => {
        if (this.run.shouldStop(undefined, at)) return;
        const object = this.objectFor(held, reference, current, at);
        if (object === FAIL || object === current) return;
        if (this.run.attempt(at, 'coercion', () => replace(object)) === FAIL) return;
        const state = standIns.get(current);
        if (state) state.isReplaced = true;
        if (this.before) this.undoers.push(() => replace(current));
      },
    });
  }

  /** Points the references of a value that was being changed back to what they were. */
  undo(): void {
    for (const undo of this.undoers.reverse()) undo();
    this.lastWalker?.refillSets();
  }

  private enrol(held: IdIndex, self: Dict, { fields, plan }: BoundClass, depth: number): void {
    const doubled = held.add(self, depth);
    if (!doubled || this.run.shouldStop(undefined, depth)) return;
    const { target, by } = doubled;
    const inner = this.run.enter(depth, fields[plan.byKey.get(by)!.index]!.names[0]!);
    this.run.fail(inner, 'constraint', `an earlier ${target.name} has the same ${by}`, {
      reason: 'duplicate_id',
    });
  }

  private objectFor(held: IdIndex, reference: Reference, current: object, depth: number): unknown {
    const id = get(current as Dict, reference.by);
    if (standIns.get(current)) return held.get(reference, id) ?? this.outside(reference, id, depth);
    // An instance that the program gave stays, unless a change has given its id to another.
    if (!this.before) return current;
    const oldId = this.before.ids.get(reference)?.get(current) ?? id;
    const found = held.get(reference, oldId) ?? held.get(reference, id);
    return found ?? (this.before.held.has(current) ? this.outside(reference, id, depth) : current);
  }

  /** An object that the document does not hold. One that it already referred to needs no looking up. */
  private outside(reference: Reference, id: unknown, depth: number): unknown {
    const known = this.before?.referred.get(reference, id);
    if (known && !this.before!.held.has(known)) return known;
    return findOutside(reference, id, this.run, depth);
  }

  private newIndex(): IdIndex {
    return new IdIndex(this.root.references, this.run, this.root.mode);
  }

  /** Gives the value, which a visitor may have replaced. */
  private walk(value: unknown, depth: number, visitor: GraphVisitor): unknown {
    const { type, mode, holdsTargets } = this.root;
    const forces = (field: BoundField, content: unknown) =>
      content instanceof Pending && content.raw !== undefined && holdsTargets(field);
    this.lastWalker = graphWalker(this.run, { ...visitor, forces });
    return this.lastWalker.walk(type, value, mode, depth);
  }
}

const OUT_OF_REACH =
  'this reference cannot be linked, since a coercion or a setter has not kept it';
