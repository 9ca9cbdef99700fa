import { type Converter, hasCoercions, type Mode } from '../engine/converter.js';
import { takesFields } from './arguments.js';
import type { BoundField } from './bound-field.js';
import { checkConstructor } from './construct.js';
import { typesIn } from './find-field.js';
import { planOf } from './make-plan.js';

/** The user's function may make the instances itself, and call their constructor as it should. */
const isConverted = ({ converts, mayDrop, parts }: Converter): boolean =>
  converts === 'coercion' || !!mayDrop || !!parts?.some(isConverted);

const constructsItsValue = (field: BoundField) =>
  field.reads && !field.isPrepared && !isConverted(field.type);

/** Refuses a class within `type` that inflation could not construct, before data comes to it. */
export function checkConstructors(type: Converter, mode: Mode): void {
  if (isConverted(type)) return;
  for (const { target, partial } of typesIn(type, mode, constructsItsValue)) {
    if (!target || partial) continue;
    const plan = planOf(target);
    if (plan.mapped && !takesFields(plan) && !hasCoercions(target, mode)) checkConstructor(plan);
  }
}
