import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { extra } from '../../support/extra.js';
import { inCase, type KeyPath, overlap } from '../../support/key-paths.js';

// Flattening changes a class's keys through its mode, so that issues have the document's paths.

/** The bound class of a flattened field. Its names include the prefix. */
export const flattenedClass = extra<BoundField, BoundClass>();

/** A tagged union under `flatten`. */
export interface FlattenedUnion {
  /** The classes whose own keys lie in the owner's object. */
  classes: BoundClass[];
  /** The keys of its tags and of its envelopes' contents. */
  paths: KeyPath[];
}

export const flattenedUnion = extra<BoundField, FlattenedUnion>();

/** Returns the classes whose keys a field may put in its owner's object. */
export const flattenedClasses = (field: BoundField): BoundClass[] =>
  flattenedUnion.get(field)?.classes ?? [flattenedClass.get(field) ?? []].flat();

export const isFlattened = (field: BoundField): boolean =>
  !!(flattenedClass.get(field) ?? flattenedUnion.get(field));

/** Prefixes the fields' JSON names, and keeps the flattening options from reaching the fields' own types. */
export function applyPrefix({ fields, mode }: BoundClass): void {
  const { keyPrefix = '', takenKeys, ownerIgnoresCase } = mode.options;
  if (!keyPrefix && !takenKeys && !ownerIgnoresCase) return;
  const inner = mode.with({ keyPrefix: undefined, takenKeys: undefined, ownerIgnoresCase: false });
  const prefixed = (keys: KeyPath) => inCase([keyPrefix + keys[0], ...keys.slice(1)], keys.anyCase);
  for (const field of fields) {
    const within = tagsWithin(field, takenKeys);
    field.scope.mode = within.length > 0 ? inner.with({ takenKeys: within }) : inner;
    setJSONNames(field, field.jsonNames.map(prefixed));
  }
}

/** Returns the tag paths that lead into the field's value, relative to that value. */
function tagsWithin({ jsonNames: [name] }: BoundField, tags: readonly KeyPath[] = []): KeyPath[] {
  const leadsIn = (tag: KeyPath) => tag.length > name!.length && overlap(tag, name!);
  return tags.filter(leadsIn).map((tag) => tag.slice(name!.length));
}

/** Sets a field's JSON names, and the names that it is mapped by unless keys are property names. */
export function setJSONNames(field: BoundField, names: KeyPath[]): void {
  field.jsonNames = names;
  if (!field.mode.options.byKey) field.names = names;
}
