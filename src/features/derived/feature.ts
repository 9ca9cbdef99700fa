import { bindClass } from '../../metadata/bind.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import type { Feature } from '../../metadata/feature.js';
import { lineage } from '../../metadata/store.js';
import { inCase, type KeyPath, overlap } from '../../support/key-paths.js';
import type { Class } from '../../support/objects.js';
import { flattenedClasses } from '../layout/modes.js';
import { updatesFeature } from '../updates/feature.js';

/** The classes that each derived class was made from. */
export const sourcesOf = new WeakMap<Class, Class[]>();

/**
 * Marks the JSON keys of the fields that a derived class left out as withheld, and so not unknown.
 */
export const derivedFeature: Feature = {
  name: 'derived',
  requires: [updatesFeature],

  bound(boundClass) {
    const { target, mode, fields } = boundClass;
    const sources = lineage(target).flatMap((each) => sourcesOf.get(each) ?? []);
    const ofSources = sources.map((source) => bindClass(source, mode));
    const flattened = fields.flatMap((field) => flattenedClasses(field));
    const candidates = [
      ...ofSources.flatMap(mappedNamesOf),
      ...[...ofSources, ...flattened].flatMap(({ withheld }) => withheld),
    ];
    if (candidates.length === 0) return;
    const own = mappedNamesOf(boundClass);
    boundClass.withheld = candidates
      .filter((keys) => !own.some((taken) => overlap(keys, taken)))
      .map((keys) => inCase(keys, boundClass.anyCase));
  },
};

/**
 * Returns the JSON names of a class's mapped fields, with each flattened field expanded to its own.
 */
const mappedNamesOf = ({ fields }: BoundClass): KeyPath[] =>
  fields
    .flatMap(({ mapped, names }) => (mapped ? names : []))
    .flatMap((name) => (name.spread ? (name.spread.names ?? []).map(({ keys }) => keys) : [name]));
