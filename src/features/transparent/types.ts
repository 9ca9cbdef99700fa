import { type Converter, type Scope, wrap } from '../../engine/converter.js';
import { deflateField } from '../../engine/deflate-field.js';
import type { Wanted } from '../../engine/expectation.js';
import { Form } from '../../engine/form.js';
import type { Step } from '../../engine/step.js';
import { BoundField } from '../../metadata/bound-field.js';
import { typeOfDeclared } from '../../metadata/check.js';
import { planOf } from '../../metadata/make-plan.js';
import type { Plan } from '../../metadata/plan.js';
import { type Class, classOf, type Dict, get, isPlain } from '../../support/objects.js';
import { classType } from '../../types/classes.js';
import { resolve } from '../../types/resolve.js';
import { withSchema } from '../json-schema/scope.js';
import { compileUnwrapping, compileWrapping } from './compile.js';
import { contentFieldOf, getTransparentMode } from './content.js';

/**
 * Returns the type of a transparent class, or undefined if it has no field. Its steps come from the
 * class as bound to each mode.
 */
export function transparentType(target: Class): Converter | undefined {
  const plan = planOf(target);
  const field = contentFieldOf(plan);
  if (!field) return undefined;
  const { is, forms, inflater, deflater, choose } = classType(target);
  const steps = { forms, inflater, deflater, choose };
  const type = wrap(typeOfDeclared(plan, field), {
    ...makeCodecTraits(target, field.key, is),
    ...steps,
  });
  return withSchema(type, (scope) => scope.schemaOf(scope.mode.classType(target)));
}

/** Returns the traits that make a transparent class a codec around its field `key`. */
const makeCodecTraits = (target: Class, key: string, is: Converter['is']): Partial<Converter> => ({
  transparent: target,
  converts: 'codec',
  is,
  unwrap: (value, run, depth) => run.attempt(depth, 'coercion', () => get(value as Dict, key)),
});

/** The type of a transparent class under one mode. `content` is its one field. */
export interface TransparentType extends Converter {
  content: BoundField;
}

/**
 * Makes the type of a transparent class under one mode. `own` is the class's ordinary object type,
 * which makes the instances.
 */
export function bindTransparentType(own: Converter, plan: Plan): TransparentType {
  const { target } = plan;
  const content = own.members![contentFieldOf(plan)!.index] as BoundField;
  // Use the resolved type's part, since only that has a forwarder if the class contains itself.
  const part = resolve(target).parts![0]!;
  const type = wrap(part, {
    ...makeCodecTraits(target, content.key, own.is),
    kind: 'transparent',
    // A blank input does not inflate to an instance.
    forms: (mode) => part.forms(mode) & ~Form.empty,
    inflater: (scope) => makeTransparentInflater(own, content, scope),
    deflater: (scope) => makeTransparentDeflater(content, scope),
  });
  return { ...type, content };
}

/** Makes the step that wraps a value under the field's key, and inflates that as the class. */
function makeTransparentInflater(own: Converter, content: BoundField, scope: Scope): Step {
  const { key, plan } = content;
  const mode = getTransparentMode(scope);
  if (mode !== content.mode && !content.mode.options.placeCoerces)
    return mode.classType(plan.target).inflater({ ...scope, mode, coerced: true });
  const inflate = own.inflater({ mode: content.mode });
  const general: Step = (value, run, depth) => {
    if (value instanceof plan.target) return value;
    return inflate(
      mode.options.byKey && hasOnlyProperty(key, value) ? value : { [key]: value },
      run,
      depth,
    );
  };
  return compileWrapping(content, inflate, general) ?? general;
}

/** True for a plain object whose only property is `key`, as `create` may be given. */
const hasOnlyProperty = (key: string, value: unknown): value is Dict =>
  isPlain(value) && Object.hasOwn(value, key) && Object.keys(value).length === 1;

/** Makes the step that deflates an instance, or a plain copy of one, to its field's JSON. */
function makeTransparentDeflater(content: BoundField, { mode }: Scope): Step {
  const { key, plan, type } = content;
  const wanted: Wanted = { kind: 'class', expected: `an instance of ${plan.name}` };
  const general: Step = (value, run, depth) => {
    // A plain copy of an instance has its property.
    if (!(value instanceof plan.target) && !(isPlain(value) && Object.hasOwn(value, key)))
      return run.mismatch(depth, wanted, value);
    const self = value as Dict;
    const isSubclass = self instanceof plan.target && classOf(self) !== plan.target;
    if (isSubclass && !plan.options.exact && !mode.options.exact)
      return mode.classType(classOf(self)).deflater({ mode })(self, run, depth);
    if (get(self, key) === undefined) return run.missing(depth, type);
    // Under omitNull the field gives nothing for null, but it has no key to leave out.
    const json = deflateField(content, self, run, depth) ?? null;
    return mode.options.byKey && hasOnlyProperty(key, json) ? { [key]: json } : json;
  };
  return (!mode.options.byKey && compileUnwrapping(content, general)) || general;
}
