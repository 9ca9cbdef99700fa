import { print } from '../source/print.js';
import { areOneMap, keysAreData } from './maps.js';
import { mergeAlike } from './merge.js';
import { type Model, modelOf } from './model.js';
import { Observer } from './observe.js';
import { placesIn, type Position } from './places.js';
import { newSlot, type Slot } from './slot.js';
import { sortOut } from './sort-out.js';
import { toMap } from './unify.js';

/** From the top down, sorts out the objects at each place, and makes maps where keys are data. */
function findShapes(root: Slot): void {
  const prepare = (slot: Slot, position: Position) =>
    sortOut(slot, (shapes) => areOneMap(shapes, position));
  for (const place of placesIn(root, prepare)) {
    const { shape, slot } = place;
    if (slot.groups.length === 1 && !shape.values && keysAreData(shape, place)) toMap(shape);
  }
}

/** Sorts out every slot again, since the members of a union may have come to share keys. */
function settle(root: Slot): void {
  let joined: boolean;
  const prepare = (slot: Slot) => {
    if (sortOut(slot)) joined = true;
  };
  do {
    joined = false;
    // The walk is lazy, and does its work only as it is read.
    Array.from(placesIn(root, prepare));
  } while (joined);
}

/** Takes samples one at a time, and keeps only what they show. */
export class Inference {
  private readonly root = newSlot();
  private readonly observer = new Observer();

  /** Arrays are never counted, so one that comes in pieces gives the same result as the whole. */
  add(sample: unknown): void {
    this.observer.observe(this.root, sample);
  }

  /** Decides on the classes. Call it once, after the last sample. */
  finish(name: string): Model & { source: string } {
    const { root } = this;
    findShapes(root);
    while (mergeAlike(root)) settle(root);
    const model = modelOf(root, name);
    const isRenamed = name !== model.root.name && /^[a-z_$][\w$]*$/i.test(name);
    const renaming = isRenamed ? `\nexport { ${model.root.name} as ${name} };\n` : '';
    return { ...model, source: print([model.root]) + renaming };
  }
}
