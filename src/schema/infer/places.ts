import type { Shape, Slot } from './observe.js';
import { current } from './unify.js';

/** One way that a shape is reached. */
export interface Place {
  shape: Shape;
  /** The nearest key on the way. There is none at the root. */
  key?: string;
  /** An array or a map lies between the key and the shape. */
  listed: boolean;
  /** Where the object that has the key stands. */
  owner?: Place;
}

/** Every place, the shallowest first. A shape is gone into once, after its turn, so it may change. */
export function* placesIn(root: Slot): Generator<Place> {
  const entered = new Set<Shape>();
  const work: [Slot, Omit<Place, 'shape'>][] = [[root, { listed: false }]];
  for (const [slot, where] of work) {
    if (slot.elements) work.push([slot.elements, { ...where, listed: true }]);
    if (!slot.shape) continue;
    const place = { ...where, shape: current(slot.shape) };
    yield place;
    const shape = current(slot.shape);
    if (entered.has(shape)) continue;
    entered.add(shape);
    if (shape.values) work.push([shape.values, { ...where, listed: true }]);
    for (const [key, field] of shape.fields)
      work.push([field.slot, { key, listed: false, owner: place }]);
  }
}
