import type { Literal } from '../source/model.js';
import type { Shape, Slot } from './slot.js';
import { current } from './unify.js';

/** How a slot is reached. */
export interface Position {
  /** The nearest key on the way. There is none at the root. */
  key?: string;
  /** An array or a map lies between the key and the slot. */
  listed: boolean;
  /** Where the object that has the key stands. */
  owner?: Place;
}

/** One way that a shape is reached. */
export interface Place extends Position {
  shape: Shape;
  slot: Slot;
  /** Its tag, where it is a case of a tagged union. */
  tag?: Literal;
}

/**
 * Every place, the shallowest first. `prepare` gets each slot before its places are given. A shape
 * is gone into once, after its turn, so it may change.
 */
export function* placesIn(
  root: Slot,
  prepare?: (slot: Slot, position: Position) => void,
): Generator<Place> {
  const entered = new Set<Shape>();
  const work: [Slot, Position][] = [[root, { listed: false }]];
  for (const [slot, position] of work) {
    prepare?.(slot, position);
    if (slot.elements) work.push([slot.elements, { ...position, listed: true }]);
    for (const group of slot.groups) {
      const tag = slot.tag === undefined ? undefined : group.tags.get(slot.tag);
      const place = { ...position, shape: current(group.shape), slot, tag };
      yield place;
      const shape = current(group.shape);
      if (entered.has(shape)) continue;
      entered.add(shape);
      if (shape.values) work.push([shape.values, { ...position, listed: true }]);
      for (const [key, field] of shape.fields) {
        work.push([field.slot, { key, listed: false, owner: place }]);
      }
    }
  }
}
