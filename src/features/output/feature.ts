import type { Scope } from '../../engine/converter.js';
import { borrowedDeflater } from '../../engine/deflate-class.js';
import { deferred, type Step } from '../../engine/step.js';
import { bindClass } from '../../metadata/bind.js';
import type { Layer } from '../../metadata/bound-field.js';
import type { Feature } from '../../metadata/feature.js';
import { type Class, classOf } from '../../support/objects.js';
import { isWrittenExactly, omitsNull } from './settings.js';

/** The options that narrow what is written: `exact` and `omitNull`. */
export const outputFeature: Feature = {
  name: 'output',

  classType: (type, plan) => ({
    ...type,
    deflater(scope) {
      const deflate = type.deflater(scope);
      return isWrittenExactly(plan, scope.mode) ? asDeclared(plan.target, scope, deflate) : deflate;
    },
  }),

  field({ plan, mode, type, layers }) {
    if (omitsNull(plan, mode) && type.is(null)) layers.deflater.push(omittingNull);
  },
};

const omittingNull: Layer = (next) => (value, run, depth, parent) =>
  next(value, run, depth, parent) ?? undefined;

/** `deflate`, but a subclass's instance gives only the fields of `target` that it does not hide. */
function asDeclared(target: Class, { mode }: Scope, deflate: Step): Step {
  const deflateSubclass = deferred(() => borrowedDeflater(bindClass(target, mode)));
  const step: Step = (value, run, depth) => {
    if (!(value instanceof target) || classOf(value) === target) return deflate(value, run, depth);
    const early = depth >= run.maxDepth && run.atLimit(value, depth);
    return early || (deflateSubclass(value, run, depth) ?? deflate(value, run, depth));
  };
  // That takes no subclass's instance.
  return Object.assign(step, { tryWithoutRun: deflate.tryWithoutRun });
}
