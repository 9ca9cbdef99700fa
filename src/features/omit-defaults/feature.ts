import type { Scope } from '../../engine/converter.js';
import { memory } from '../../engine/memory.js';
import type { Step } from '../../engine/step.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { BoundField } from '../../metadata/bound-field.js';
import type { Feature } from '../../metadata/feature.js';
import { cached } from '../../support/cache.js';
import { overlap } from '../../support/key-paths.js';
import { classOf, type Dict, isObject } from '../../support/objects.js';
import { type Omitter, makeOmitter } from './omit.js';
import { mayOmitDefault, omitsDefaults } from './omittable.js';

/** Omits from deflated JSON the keys that inflation would fill in with the same values. */
export const omitDefaultsFeature: Feature = {
  name: 'omit-defaults',

  classType: (type, plan) => ({
    ...type,
    deflater(scope) {
      const deflate = type.deflater(scope);
      const omits = omitsDefaults(plan, scope.mode) && !scope.partial;
      return omits
        ? wrapToOmitDefaults(bindClass(plan.target, scope.mode), scope, deflate)
        : deflate;
    },
  }),
};

const omitters = new WeakMap<BoundClass, Map<string, Omitter>>();

/**
 * Wraps a class's deflater so that it omits the fields that equal their defaults. Tags are kept.
 */
function wrapToOmitDefaults(boundClass: BoundClass, scope: Scope, deflate: Step): Step {
  const { target, mode } = boundClass;
  const tags = scope.tags ?? mode.options.takenKeys ?? [];
  const isTag = ({ names }: BoundField) => tags.some((tag) => overlap(tag, names[0]!));
  const fields = boundClass.fields.filter((field) => mayOmitDefault(field) && !isTag(field));
  if (fields.length === 0) return deflate;
  const variants = cached(omitters, boundClass, () => new Map<string, Omitter>());
  const omit = cached(variants, JSON.stringify(tags), () => makeOmitter(boundClass, fields));
  // With none of its keys, a flattened field that is not required reads as absent.
  const owner = scope.field instanceof BoundField ? scope.field : undefined;
  const needsKey = !!owner?.declared.flatten && !owner.required && tags.length === 0;

  return (value, run, depth, parent) => {
    const json = deflate(value, run, depth, parent);
    const self = value as Dict;
    // A subclass has its own step for this, and a lossless instance is written as it was read.
    const isSubclass = self instanceof target && classOf(self) !== target;
    if (!isObject(json) || isSubclass || memory.get(self)?.original) return json;
    const result = omit(json, self, run);
    return needsKey && Object.keys(result).length === 0 ? json : result;
  };
}
