import type { Converter, Mode } from '../../engine/converter.js';
import { Postponed } from '../../engine/postponed.js';
import { FAIL, type Run, runExtra } from '../../engine/run.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { hide } from '../../support/hidden-slot.js';
import { define, type Dict, get } from '../../support/objects.js';
import { IdIndex } from './ids.js';
import { findOutside, type Reference } from './reference.js';
import { GraphWalker, standIns, type Visitor } from './walk.js';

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

/**
 * Links one document. An id may come before its object, so each reference first gets a stand-in,
 * which has only the id. Once the document is whole, the stand-ins give way to the objects.
 */
export class Linker {
  /** For a value that is being changed: what it held before, and what it only referred to. */
  private before: { held: IdIndex; referred: IdIndex } | undefined;

  private readonly undoers: (() => void)[] = [];

  constructor(
    private readonly root: LinkedRoot,
    private readonly run: Run,
  ) {}

  /** Notes the objects of a value that is about to be changed, so that ids can name them. */
  startFrom(value: object, depth: number): void {
    const held = this.newIndex();
    const referred = this.newIndex();
    this.walk(value, depth, {
      instance: (self, _, at) => held.add(self, at),
      reference: (_, other, __, at) => referred.add(other as Dict, at),
    });
    this.before = { held, referred };
  }

  /** What a reference holds until `link` is called. */
  refer(reference: Reference, id: unknown, depth: number): object {
    const { run, before } = this;
    const known = before?.held.get(reference, id) ?? before?.referred.get(reference, id);
    if (known) return known;
    const standIn = Object.create(reference.target.prototype as object) as object;
    define(standIn, reference.by, id, true);
    const state = hide(standIns, standIn, { reference, isReplaced: false });
    const check = () => state.isReplaced || run.fail(depth, 'coercion', OUT_OF_REACH);
    run.tasks.push(new LateWork(run, depth, check));
    return standIn;
  }

  /** Gives the value with its references linked. */
  link(value: unknown, depth: number): unknown {
    const held = this.newIndex();
    this.walk(value, depth, { instance: (self, model, at) => this.enrol(held, self, model, at) });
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
  }

  private enrol(held: IdIndex, self: Dict, { fields, plan }: BoundClass, depth: number): void {
    const doubled = held.add(self, depth);
    if (!doubled || this.run.shouldStop(undefined, depth)) return;
    const { target, by } = doubled;
    const inner = this.run.enter(depth, fields[plan.byKey.get(by)!.index]!.names[0]!);
    this.run.fail(inner, 'constraint', `an earlier ${target.name} has the same ${by}`);
  }

  private objectFor(held: IdIndex, reference: Reference, current: object, depth: number): unknown {
    const isStandIn = !!standIns.get(current);
    // An instance that the program gave stays, unless a change may have replaced it.
    if (!isStandIn && !this.before) return current;
    const id = get(current as Dict, reference.by);
    const found = held.get(reference, id);
    if (found) return found;
    const isGone = isStandIn || this.before?.held.get(reference, id) === current;
    return isGone ? findOutside(reference, id, this.run, depth) : current;
  }

  private newIndex(): IdIndex {
    return new IdIndex(this.root.references, this.run, this.root.mode);
  }

  /** Gives the value, which a visitor may have replaced. */
  private walk(value: unknown, depth: number, visitor: Visitor): unknown {
    const { type, mode, holdsTargets } = this.root;
    let result = value;
    const walker = new GraphWalker(this.run, { ...visitor, forces: holdsTargets });
    walker.walk(type, value, mode, (other) => (result = other), depth);
    return result;
  }
}

const OUT_OF_REACH =
  'this reference cannot be linked, since a coercion or a setter has not kept it';
