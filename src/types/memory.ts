import { type Dict, hiddenSlot } from '../support/objects.js';
import type { Mode } from './converter.js';

/** What an instance remembers of the JSON that it came from. */
export interface Memory {
  /** The keys that were kept, or under `lossless` the whole object. Replaced, never changed. */
  source: Dict;
  /** Under `lossless`: the mode that read the object, and each field as it then deflated. */
  mode?: Mode;
  baseline?: unknown[];
}

export const memory = hiddenSlot<Memory>();
