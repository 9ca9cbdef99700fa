import { bindingsOf } from '../fields/binding.js';
import { coerced } from '../metadata/check.js';
import type { Plan } from '../metadata/plan.js';
import { cached } from '../support/objects.js';
import { classType } from '../types/classes.js';
import { prepared } from '../types/coercions.js';
import {
  type Converter,
  deferred,
  Form,
  type Mode,
  type Scope,
  type Step,
  wrap,
} from '../types/converter.js';
import { classDeflater } from './deflate.js';
import { classInflater } from './inflate.js';
import { classSchema } from './json-schema.js';

/** One step per variant of a class. A class that comes to itself on the way gets a forwarder. */
function shared(make: (scope: Scope) => Step): (scope: Scope) => Step {
  const steps = new Map<string | boolean | undefined, Step>();
  return function stepFor(scope): Step {
    const variant = scope.partial || scope.tag;
    if (!steps.has(variant)) {
      steps.set(
        variant,
        deferred(() => stepFor(scope)),
      );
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

/** The converter for a class under one mode, with the class's own coercions. */
export function modelOf(plan: Plan, mode: Mode): Converter {
  const variants = new Map<string, object>();
  const own: Converter = {
    ...classType(plan.target),
    members: bindingsOf(plan, mode).map(({ type, info: { key, name } }) => ({ key, name, type })),
    forms: () => Form.object,
    inflater: shared((scope) => classInflater(plan, scope)),
    deflater: shared((scope) => classDeflater(plan, scope)),
    schema: (scope) => classSchema(plan, scope, (name) => cached(variants, name, () => ({}))),
    inner: undefined,
  };
  const model = coerced(plan.adapt?.(own) ?? own, plan);
  if (plan.prepare.length === 0) return model;
  return wrap('coerce', model, {
    inflater: (scope) => prepared(scope.coerced ? [] : plan.prepare, scope, model.inflater(scope)),
  });
}
