import type { Class } from '../support/objects.js';
import { backingOf } from './backing.js';
import { allRecords, type Declaration, designType, lineage } from './store.js';

/** A copy of each of a class's fields, with inheritance resolved, in the place of its first declaration. */
export function resolveDeclarations(target: Class): Map<string, Declaration> {
  const declarations = new Map<string, Declaration>();
  for (const { fields } of allRecords(target)) {
    const declared = [...fields.values()];
    // Standard decorators reach getters and accessors before fields, wherever they stand.
    if (declared.some(({ key }) => backingOf(target.prototype as object, key))) {
      declared.sort((a, b) => a.order - b.order);
    }
    for (const own of declared) {
      const field = redeclare(declarations.get(own.key), own, target);
      declarations.set(own.key, Object.assign({}, field, { problems: field.problems.slice() }));
    }
  }
  return declarations;
}

/** `@Attr` replaces an inherited field. Any other decorator adds to it, so that what it hides stays hidden. */
function redeclare(inherited: Declaration | undefined, own: Declaration, target: Class) {
  if (!inherited || own.hasAttr) return own;
  const problems = [...inherited.problems, ...own.problems];
  if (!own.mapped) return { ...inherited, problems };
  const field = { ...inherited, ...own, problems };
  if (own.builder) field.default = undefined;
  // The subclass may annotate the field with a subclass of its type.
  const emitted = designType(target, own.key);
  if (!own.type && lineage(emitted).includes(field.type as Class)) field.type = emitted;
  return field;
}
