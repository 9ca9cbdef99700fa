import { findMaps } from './maps.js';
import { mergeAlike } from './merge.js';
import { type Model, modelOf } from './model.js';
import { newSlot, observe } from './observe.js';

/** Takes samples one at a time, and keeps only what they show. */
export class Inference {
  private readonly root = newSlot();

  /** Arrays are never counted, so one that comes in pieces gives the same result as the whole. */
  add(sample: unknown): void {
    observe(this.root, sample);
  }

  /** Decides on the classes. Call it once, after the last sample. */
  finish(name: string): Model {
    findMaps(this.root);
    mergeAlike(this.root);
    return modelOf(this.root, name);
  }
}
