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

/** Keeps the keys of the fields that a derived class has left out from passing for unknown ones. */
export const derivedFeature: Feature = {
  name: 'derived',
  requires: [updatesFeature],

  bound(boundClass) {
    const { target, mode, fields } = boundClass;
    const sources = lineage(target).flatMap((each) => sourcesOf.get(each) ?? []);
    const ofSources = sources.map((source) => bindClass(source, mode));
    const flattened = fields.flatMap((field) => flattenedClasses(field));
    const candidates = [
      ...ofSources.flatMap(namesIn),
      ...[...ofSources, ...flattened].flatMap(({ withheld }) => withheld),
    ];
    if (candidates.length === 0) return;
    const own = namesIn(boundClass);
    boundClass.withheld = candidates
      .filter((keys) => !own.some((taken) => overlap(keys, taken)))
      .map((keys) => inCase(keys, boundClass.anyCase));
  },
};

/** The names of a class's fields, with those of a flattened field's own in its place. */
const namesIn = ({ fields }: BoundClass): KeyPath[] =>
  fields
    .flatMap(({ mapped, names }) => (mapped ? names : []))
    .flatMap((name) => (name.spread ? (name.spread.names ?? []).map(({ keys }) => keys) : [name]));
