import type { Converter, Scope } from '../engine/converter.js';
import { classDeflater } from '../engine/deflate-class.js';
import { anObjectOf } from '../engine/expectation.js';
import { Form } from '../engine/form.js';
import { classInflater } from '../engine/inflate-class.js';
import { modesOver } from '../engine/mode.js';
import type { Inflation } from '../engine/program.js';
import { deferred, type Direction, type Step } from '../engine/step.js';
import { hint } from '../support/hints.js';
import { hasFields } from '../support/objects.js';
import { onTrial } from '../types/class-trials.js';
import { classType } from '../types/classes.js';
import { takesFields } from './arguments.js';
import { bindClass } from './bind.js';
import type { BoundClass } from './bound-class.js';
import { type ClassUse, features, wrapByFeatures } from './feature.js';
import { planOf } from './make-plan.js';

/** The mode for some options, with classes as their decorators describe them. */
export const modeOf = modesOver({
  isMapped: (target) => planOf(target).mapped,
  typeOf: (target, mode) => mode.cached(planOf(target), () => typeOf(bindClass(target, mode))),
});

function typeOf(boundClass: BoundClass): Converter {
  const stepFor = (direction: Direction) =>
    sharedStep((scope) => {
      const step = (direction === 'inflater' ? inflaterOf : classDeflater)(boundClass, scope);
      return boundClass.mode.options.trial ? onTrial(step, direction, boundClass, scope) : step;
    });
  const own: Converter = {
    ...classType(boundClass.target),
    members: boundClass.fields,
    forms: () => Form.object,
    inflater: stepFor('inflater'),
    deflater: stepFor('deflater'),
    choose: undefined,
  };
  return wrapByFeatures(own, (feature, type) => feature.classType?.(type, boundClass.plan));
}

function inflaterOf(boundClass: BoundClass, { tags, partial }: Scope): Step {
  const whole = takesFields(boundClass.plan) ? 'draft' : 'instance';
  const use: ClassUse = { receiver: partial ? 'partial' : whole, tags };
  const make = (each: BoundClass) => usualInflater(each, use);
  const own = features.reduce<Step | undefined>(
    (step, { inflater }) => step ?? inflater?.(boundClass, use, make),
    undefined,
  );
  return own ?? make(boundClass);
}

function usualInflater(boundClass: BoundClass, use: ClassUse): Step {
  const inflation: Inflation = { checks: [], completions: [] };
  for (const feature of features) feature.inflation?.(inflation, boundClass, use);
  // A class that a tag stands for may well have no fields.
  if (!boundClass.mapped && !use.tags) return onlyInstances(boundClass);
  return classInflater(boundClass, use.receiver, inflation);
}

/** Within other data, a class with no fields takes its instances, and anything else is the data's fault. */
const onlyInstances =
  (boundClass: BoundClass): Step =>
  (value, run, depth) => {
    if (value instanceof boundClass.target) return value;
    if (depth === 0 && hasFields(value)) boundClass.refuseIfUnmapped();
    const remark =
      hasFields(value) && hint(`${boundClass.name} has no fields, so it takes only its instances`);
    return run.mismatch(depth, anObjectOf(boundClass.name), value, remark);
  };

/** One step for each variant of a class. A class that comes to itself on the way gets a forwarder. */
function sharedStep(make: (scope: Scope) => Step): (scope: Scope) => Step {
  const steps = new Map<string | boolean | undefined, Step>();
  return function stepFor(scope): Step {
    const variant = scope.partial || JSON.stringify(scope.tags);
    if (!steps.has(variant)) {
      const forwarder = deferred(() => stepFor(scope));
      steps.set(variant, forwarder);
      try {
        steps.set(variant, make(scope));
      } catch (error) {
        steps.delete(variant);
        throw error;
      }
    }
    return steps.get(variant)!;
  };
}
