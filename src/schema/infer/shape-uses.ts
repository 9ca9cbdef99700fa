import type { Literal } from '../source/nodes.js';
import type { Shape, Slot } from './slot.js';
import { mergedShapeOf } from './unify.js';

/** How a slot is reached. */
export interface SlotUse {
  /** The nearest key on the way. There is none at the root. */
  key?: string;
  /** An array or a map lies between the key and the slot. */
  listed: boolean;
  /** Where the object that has the key stands. */
  owner?: ShapeUse;
}

/** One way that a shape is reached. */
export interface ShapeUse extends SlotUse {
  shape: Shape;
  slot: Slot;
  /** Its tag, where it is a case of a tagged union. */
  tag?: Literal;
}

/**
 * Every place, the shallowest first. `prepare` gets each slot before its places are given. A shape
 * is gone into once, after its turn, so it may change.
 */
export function* shapeUsesIn(
  root: Slot,
  prepare?: (slot: Slot, position: SlotUse) => void,
): Generator<ShapeUse> {
  const entered = new Set<Shape>();
  const work: [Slot, SlotUse][] = [[root, { listed: false }]];
  for (const [slot, position] of work) {
    prepare?.(slot, position);
    if (slot.elements) work.push([slot.elements, { ...position, listed: true }]);
    for (const group of slot.groups) {
      const tag = slot.tag === undefined ? undefined : group.tags.get(slot.tag);
      const place = { ...position, shape: mergedShapeOf(group.shape), slot, tag };
      yield place;
      const shape = mergedShapeOf(group.shape);
      if (entered.has(shape)) continue;
      entered.add(shape);
      if (shape.values) work.push([shape.values, { ...position, listed: true }]);
      for (const [key, field] of shape.fields) {
        work.push([field.slot, { key, listed: false, owner: place }]);
      }
    }
  }
}
