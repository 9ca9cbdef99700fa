import { print } from '../source/print.js';
import { type InferredTypes, inferredTypesOf } from './inferred-types.js';
import { areOneMap, keysAreData } from './maps.js';
import { mergeAlike } from './merge.js';
import { Observer } from './observe.js';
import { regroup } from './regroup.js';
import { shapeUsesIn, type SlotUse } from './shape-uses.js';
import { newSlot, type Slot } from './slot.js';
import { toMap } from './unify.js';

/** From the top down, groups the objects at each place, and makes maps where keys are data. */
function findShapes(root: Slot): void {
  const prepare = (slot: Slot, position: SlotUse) =>
    regroup(slot, (shapes) => areOneMap(shapes, position));
  for (const place of shapeUsesIn(root, prepare)) {
    const { shape, slot } = place;
    if (slot.groups.length === 1 && !shape.values && keysAreData(shape, place)) toMap(shape);
  }
}

/** Regroups every slot, since the members of a union may have come to share keys. */
function regroupAll(root: Slot): void {
  let joined: boolean;
  const prepare = (slot: Slot) => {
    if (regroup(slot)) joined = true;
  };
  do {
    joined = false;
    // The walk is lazy, and does its work only as it is read.
    Array.from(shapeUsesIn(root, prepare));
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
  finish(name: string): InferredTypes & { source: string } {
    const { root } = this;
    findShapes(root);
    while (mergeAlike(root)) regroupAll(root);
    const inferred = inferredTypesOf(root, name);
    const isRenamed = name !== inferred.root.name && /^[a-z_$][\w$]*$/i.test(name);
    const renaming = isRenamed ? `\nexport { ${inferred.root.name} as ${name} };\n` : '';
    return { ...inferred, source: print([inferred.root]) + renaming };
  }
}
