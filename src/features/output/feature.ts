import type { Scope } from '../../engine/converter.js';
import { deflateFields, writtenFields } from '../../engine/deflate-class.js';
import type { WrittenField } from '../../engine/parts.js';
import type { Step } from '../../engine/step.js';
import { bindClass } from '../../metadata/bind.js';
import type { Layer } from '../../metadata/bound-field.js';
import type { Feature } from '../../metadata/feature.js';
import { cached } from '../../support/cache.js';
import { type Class, classOf, type Dict } from '../../support/objects.js';

/** The options that narrow what a call writes: `exact` and `omitNull`. */
export const outputFeature: Feature = {
  name: 'output',

  classType: (type, { target }) => ({
    ...type,
    deflater(scope) {
      const deflate = type.deflater(scope);
      return scope.mode.options.exact ? asDeclared(target, scope, deflate) : deflate;
    },
  }),

  field({ mode, type, layers }) {
    if (mode.options.omitNull && type.is(null)) layers.deflater.push(omittingNull);
  },
};

const omittingNull: Layer = (next) => (value, run, depth, parent) =>
  next(value, run, depth, parent) ?? undefined;

/** `deflate`, but a subclass's instance gives only the fields of `target`. */
function asDeclared(target: Class, { mode }: Scope, deflate: Step): Step {
  const bySubclass = new WeakMap<Class, WrittenField[]>();

  /** The option is for showing less, so a field that the subclass hides stays hidden. */
  function fieldsFor(subclass: Class): WrittenField[] {
    const hidden = bindClass(subclass, mode).fields.filter(({ writes }) => !writes);
    return writtenFields(bindClass(target, mode)).filter(
      ({ field }) => !hidden.some(({ key }) => key === field.key),
    );
  }

  return (value, run, depth) => {
    const subclass = value instanceof target && classOf(value);
    if (!subclass || subclass === target) return deflate(value, run, depth);
    const early = depth >= run.maxDepth && run.atLimit(value, depth);
    if (early) return early;
    const fields = cached(bySubclass, subclass, () => fieldsFor(subclass));
    return deflateFields(fields, value as Dict, run, depth);
  };
}
