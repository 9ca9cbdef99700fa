import { InstanceWalker, type Replace, type Visitor } from '../../calls/instance-walker.js';
import type { Run } from '../../engine/run.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { hiddenSlot } from '../../support/hidden-slot.js';
import type { Dict } from '../../support/objects.js';
import { type Reference, referenceOf } from './reference.js';

export interface GraphVisitor extends Pick<Visitor, 'forces'> {
  /**
   * Called for each instance that the document contains, and not for one that it only refers to.
   */
  instance?(self: Dict, boundClass: BoundClass, depth: number): void;
  /** Called for each reference, with its current value and a function that replaces it. */
  reference?(reference: Reference, value: object, replace: Replace, depth: number): void;
}

/** Marks an object that stands in for a reference's target until the document is linked. */
export const standIns = hiddenSlot<{ reference: Reference; isReplaced: boolean }>();

/** Makes a walker that calls `visitor` for each instance and each reference. */
export const makeGraphWalker = (run: Run, visitor: GraphVisitor): InstanceWalker =>
  new InstanceWalker(run, {
    forces: visitor.forces,
    skipsCodecs: true,
    follows: ({ mapped, computed, type }) => mapped && !computed && !type.primitive,

    intercept(type, value, replace, depth) {
      const reference = standIns.get(value)?.reference ?? referenceOf.get(type);
      if (reference) visitor.reference?.(reference, value, replace, depth);
      // An unknown value is no part of the document's graph.
      return !!reference || !!type.anything;
    },

    owner({ self, boundClass, receiver, depth }, walkFields) {
      if (receiver === 'instance') visitor.instance?.(self, boundClass, depth);
      walkFields();
    },
  });
