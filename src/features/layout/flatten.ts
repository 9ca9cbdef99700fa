import type { Converter, Mode } from '../../engine/converter.js';
import { bindClass } from '../../metadata/bind.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { type BoundField, declaredType, type Layer } from '../../metadata/bound-field.js';
import { planOf } from '../../metadata/make-plan.js';
import { refuse } from '../../support/errors.js';
import { quote } from '../../support/excerpt.js';
import { inCase, type KeyPath, takesKey } from '../../support/key-paths.js';
import { type Class, isPlain } from '../../support/objects.js';
import { resolve } from '../../types/resolve.js';
import { caseRuleOf, contentPathOf, isEnvelope, isTagged } from '../tags/cases.js';
import { flattenedClass, flattenedClasses, flattenedUnion, isFlattened } from './modes.js';

/** The classes whose flattened fields are being bound, to detect one that is flattened into itself. */
const binding = new Set<Class>();

/** Binds a flattened field's classes, with the field's prefix after any that its owner has. */
export function bindFlattened(field: BoundField, { anyCase }: BoundClass): void {
  const { plan, declared, scope } = field;
  const own = typeof declared.flatten === 'string' ? declared.flatten : '';
  const keyPrefix = (field.mode.options.keyPrefix ?? '') + own;
  const type = resolve(declaredType(plan, declared));
  const layers = layersIn(type);
  const targets = layers.flatMap(({ target }) => target ?? []);
  const problems = targets.flatMap((target) => whyNotFlattenable(target, plan.target) ?? []);
  refuse(
    plan.name,
    problems.map((problem) => `${field.key}: ${problem}`),
  );

  if (keyPrefix && !field.mode.options.byKey) scope.mode = scope.mode.with({ keyPrefix });
  if (anyCase) scope.mode = scope.mode.with({ ownerIgnoresCase: true });
  binding.add(plan.target);
  try {
    const classes = targets.map((target) => bindClass(target, scope.mode));
    if (type.target) flattenedClass.set(field, classes[0]);
    else
      flattenedUnion.set(field, {
        classes,
        paths: layers.flatMap((layer) => ownPaths(layer, scope.mode)),
      });
  } finally {
    binding.delete(plan.target);
  }
  if (own && flatFields([field]).some((each) => flattenedUnion.get(each)))
    refuse(plan.name, [
      `${field.key}: the keys of a tagged union take no prefix. Write flatten: true`,
    ]);
  if (scope.mode.options.keyPrefix)
    field.layers.inflater.push(idleOnInput(makePrefixLayer(field, keyPrefix)));
}

/** Returns the type and, for a tagged union, its members at any depth, whose keys all share one object. */
const layersIn = (type: Converter): Converter[] =>
  isTagged(type) ? [type, ...type.parts.flatMap(layersIn)] : [type];

/** Returns the path of a union's tag or of an envelope's content, if the type has one. */
function ownPaths(layer: Converter, mode: Mode): KeyPath[] {
  if (isEnvelope(layer)) return [contentPathOf(layer, mode)];
  return layer.tag?.length ? [inCase(layer.tag, caseRuleOf(layer, mode))] : [];
}

function whyNotFlattenable(target: Class, owner: Class): string | undefined {
  if (target === owner || binding.has(target)) return 'a class cannot be flattened into itself';
  const rest = planOf(target).fields.find((field) => field.rest);
  return rest && `a flattened class cannot have a rest field. Move ${quote(rest.key)} to its owner`;
}

/** Marks a layer as having no effect on values from the input, so that fast paths may skip it. */
export const idleOnInput = (layer: Layer): Layer => Object.assign(layer, { isIdleOnInput: true });

/** Returns a layer that prefixes the keys of a default or an assigned object, which are written without one. */
const makePrefixLayer =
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

/** Returns the fields, with each flattened class replaced by its own fields. */
export const flatFields = (fields: readonly BoundField[]): BoundField[] =>
  fields.flatMap((field) => {
    const inner = flattenedClass.get(field);
    return inner ? flatFields(inner.fields) : field;
  });

/** Returns each name that a field may use in its owner's object, with the innermost field that has that name. */
export function flatNames(field: BoundField): { keys: KeyPath; field: BoundField }[] {
  if (field.declared.rest || !(field.mapped || field.reads)) return [];
  const own = isFlattened(field) ? (flattenedUnion.get(field)?.paths ?? []) : field.jsonNames;
  const within = flattenedClasses(field).flatMap(({ fields }) => fields.flatMap(flatNames));
  return [...own.map((keys) => ({ keys, field })), ...within];
}
