import type { BoundClass } from '../../metadata/bound-class.js';
import type { BoundField } from '../../metadata/bound-field.js';
import { extra } from '../../support/extra.js';
import { inCase, type KeyPath, overlap } from '../../support/key-paths.js';

// Where an object lies may change its class's keys. Its mode then says how, by one of these options,
// so that each issue's path is the one in the document.

declare module '../../engine/converter.js' {
  interface ModeOptions {
    /** It is flattened, with this before each of its keys. */
    keyPrefix?: string;
    /** It is flattened into a class whose keys are read in any letter case. */
    ownerIgnoresCase?: boolean;
  }
}

/** The class of a flattened field, whose names have their prefix. */
export const flattenedClass = extra<BoundField, BoundClass>();

/** A tagged union under `flatten`. */
export interface FlattenedUnion {
  /** The classes whose own keys lie in the owner's object. */
  classes: BoundClass[];
  /** The keys of its tags and of its envelopes' contents. */
  paths: KeyPath[];
}

export const flattenedUnion = extra<BoundField, FlattenedUnion>();

/** The classes that a field may put in its owner's object. */
export const flattenedClasses = (field: BoundField): BoundClass[] =>
  flattenedUnion.get(field)?.classes ?? [flattenedClass.get(field) ?? []].flat();

export const isFlattened = (field: BoundField): boolean =>
  !!(flattenedClass.get(field) ?? flattenedUnion.get(field));

/** Gives the fields their prefix. These options do not reach the objects that the fields hold. */
export function applyPrefix({ fields, mode }: BoundClass): void {
  const { keyPrefix = '', takenKeys, ownerIgnoresCase } = mode.options;
  if (!keyPrefix && !takenKeys && !ownerIgnoresCase) return;
  const inner = mode.with({ keyPrefix: undefined, takenKeys: undefined, ownerIgnoresCase: false });
  const prefixed = (keys: KeyPath) => inCase([keyPrefix + keys[0], ...keys.slice(1)], keys.anyCase);
  for (const field of fields) {
    const within = tagsWithin(field, takenKeys);
    field.scope.mode = within.length > 0 ? inner.with({ takenKeys: within }) : inner;
    rename(field, field.jsonNames.map(prefixed));
  }
}

/** The rest of each tag's path that leads into the field's value. */
function tagsWithin({ jsonNames: [name] }: BoundField, tags: readonly KeyPath[] = []): KeyPath[] {
  const leadsIn = (tag: KeyPath) => tag.length > name!.length && overlap(tag, name!);
  return tags.filter(leadsIn).map((tag) => tag.slice(name!.length));
}

export function rename(field: BoundField, names: KeyPath[]): void {
  field.jsonNames = names;
  if (!field.mode.options.byKey) field.names = names;
}
