import type { Mode } from '../engine/converter.js';
import { refuse } from '../support/errors.js';
import type { Class } from '../support/objects.js';
import { argsLine, parameterNamesOf } from '../support/parameters.js';
import type { BoundClass } from './bound-class.js';
import { BoundField } from './bound-field.js';
import { checkPlan } from './check.js';
import { refuseConstructor } from './construct.js';
import { features } from './feature.js';
import { planOf } from './make-plan.js';
import type { Plan } from './plan.js';

/** A class under one mode. The first call checks it, and asks each feature about each field. */
export const bindClass = (target: Class, mode: Mode): BoundClass =>
  mode.cached(planOf(target).fields, () => bind(planOf(target), mode));

/** True once some class has a field named `constructor`, which asking for an instance's class would read. */
export let constructorIsField = false;

/** A binding that is nobody else's, for a feature that means to change it. */
export function bind(plan: Plan, mode: Mode): BoundClass {
  constructorIsField ||= plan.byKey.has('constructor');
  const { target, name, mapped } = plan;
  const fields = checkPlan(plan, mode).map((typed, index) => {
    const plain = () => bindClass(target, mode.plain).fields[index]!;
    const field = new BoundField(typed, plan, mode, plain);
    features.forEach((feature) => feature.field?.(field));
    return field;
  });
  const boundClass: BoundClass = {
    plan,
    target,
    name,
    mode,
    fields,
    withheld: [],
    mapped,
    refuseIfUnmapped: () => refuse(name, mapped ? [] : [noFieldsIn(target)]),
    refuseConstructor: (cause) => refuseConstructor(plan, cause),
  };
  for (const feature of features) feature.bound?.(boundClass);
  return boundClass;
}

function noFieldsIn(target: Class): string {
  const names = parameterNamesOf(target);
  const remedy =
    names.length > 0
      ? `For parameter properties, write ${argsLine(names)}`
      : 'Decorate them, as in @Attr(String) name';
  return `it has no fields. ${remedy}, or map it with t.codec`;
}
