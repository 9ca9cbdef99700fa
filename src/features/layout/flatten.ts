import { bindClass } from '../../metadata/bind.js';
import { type BoundField, declaredType, type Layer } from '../../metadata/bound-field.js';
import { planOf } from '../../metadata/make-plan.js';
import { refuse } from '../../support/errors.js';
import { quote } from '../../support/excerpt.js';
import { takesKey } from '../../support/key-paths.js';
import { type Class, isPlain } from '../../support/objects.js';
import { resolve } from '../../types/resolve.js';
import { flattenedClass } from './modes.js';

/** The classes whose flattened fields are being bound. */
const binding = new Set<Class>();

/** Binds a flattened field's class, with the field's prefix after any that its owner has. */
export function bindFlattened(field: BoundField): void {
  const { plan, declared, scope } = field;
  const own = typeof declared.flatten === 'string' ? declared.flatten : '';
  const keyPrefix = (field.mode.options.keyPrefix ?? '') + own;
  const target = resolve(declaredType(plan, declared)).target!;
  const problem = problemWith(target, plan.target);
  refuse(plan.name, problem ? [`${field.key}: ${problem}`] : []);

  if (keyPrefix && !field.mode.options.byKey) scope.mode = scope.mode.with({ keyPrefix });
  binding.add(plan.target);
  try {
    flattenedClass.set(field, bindClass(target, scope.mode));
  } finally {
    binding.delete(plan.target);
  }
  if (scope.mode.options.keyPrefix) field.layers.inflater.push(prefixing(field, keyPrefix));
}

function problemWith(target: Class, owner: Class): string | undefined {
  if (target === owner || binding.has(target)) return 'a class cannot be flattened into itself';
  const rest = planOf(target).fields.find((field) => field.rest);
  return rest && `a flattened class cannot have a rest field. Move ${quote(rest.key)} to its owner`;
}

/** A default or an assigned object is written as the class is anywhere else, with no prefix. */
const prefixing =
  (field: BoundField, prefix: string): Layer =>
  (next) =>
  (value, run, depth, parent, input) => {
    const lacksPrefix =
      isPlain(value) && !Object.keys(value).some((key) => takesKey(field.names[0]!, key));
    const prefixed = lacksPrefix
      ? Object.fromEntries(Object.entries(value).map(([key, item]) => [prefix + key, item]))
      : value;
    return next(prefixed, run, depth, parent, input);
  };

/** A class's fields, with each flattened one replaced by its own. */
export const flatFields = (fields: readonly BoundField[]): BoundField[] =>
  fields.flatMap((field) => {
    const inner = flattenedClass.get(field);
    return inner ? flatFields(inner.fields) : field;
  });
