import { Pending } from '../../engine/pending.js';
import { Run, type RunSettings } from '../../engine/run.js';
import { intercepted } from '../../metadata/backing.js';
import type { BoundField } from '../../metadata/bound-field.js';
import type { Plan } from '../../metadata/plan.js';
import { lineage } from '../../metadata/store.js';
import type { Dict } from '../../support/objects.js';
import { inflateOrFallBack } from '../managed/inflate-pending.js';

// In an Immer draft, and in what it produces, a managed field is plain data.

/**
 * Stores content in an Immer draft. A `Pending` is inflated first, since a draft holds only values.
 */
export function putInDraft(
  draft: Dict,
  field: BoundField,
  settings: RunSettings,
  content: unknown,
) {
  let value = content;
  if (content instanceof Pending) {
    const run = new Run(settings, [...(content.path ?? field.names[0]!)]);
    value = run.finish(inflateOrFallBack(field, draft, content, run));
  }
  if (value === undefined) delete draft[field.key];
  else draft[field.key] = value;
}

/**
 * Removes embody's accessors from the prototypes of a class, for its fields that have no backing.
 * Immer passes a write to a prototype's setter if there is one, and from ours it could never reach
 * the draft.
 */
export function removeIntercepts({ target, fields }: Plan): void {
  for (const { prototype } of lineage(target) as { prototype: Dict }[]) {
    for (const { key, backing } of fields) {
      const getter = Object.getOwnPropertyDescriptor(prototype, key)?.get;
      if (getter && intercepted.has(getter) && !backing) delete prototype[key];
    }
  }
}
