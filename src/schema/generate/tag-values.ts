import { cached } from '../../support/cache.js';
import type { ClassNode, FieldNode, Literal, TypeNode } from '../source/nodes.js';
import { classesOf, fieldsByName, partsOf } from './rivals.js';
import { isAssignable } from './unions.js';

/** The tags that name each class, by the JSON key that holds them. */
type Tags = Map<ClassNode, Map<string, Set<Literal>>>;

/** Adds the tags of each tagged union within a type to `tags`. */
function collectTags(type: TypeNode, tags: Tags): void {
  for (const part of partsOf(type)) collectTags(part, tags);
  if (type.kind !== 'tagged') return;
  for (const [tag, target] of type.cases) {
    for (const classNode of classesOf(target)) {
      const byKey = cached(tags, classNode, () => new Map<string, Set<Literal>>());
      cached(byKey, type.key, () => new Set<Literal>()).add(tag);
    }
  }
}

/** Returns a class's only tag, as its field holds it. A discriminator gives a numeric tag as text. */
function onlyTagOf(tags: Set<Literal>, { type }: FieldNode): Literal | undefined {
  const [tag, other] = tags;
  if (other !== undefined) return undefined;
  const spellings = String(Number(tag)) === tag ? [tag, Number(tag)] : [tag!];
  return spellings.find((value) => isAssignable({ kind: 'enum', values: [value] }, type));
}

/** Sets the initializer of a class's field. An inherited field is redeclared. */
function setInitializer(owner: ClassNode, field: FieldNode, initial: Literal | undefined): void {
  // With an initializer, JSON could otherwise leave the key out.
  const required = initial !== undefined && !field.options.optional ? (true as const) : undefined;
  const changes = { initial, options: { ...field.options, required } };
  if (owner.fields.includes(field)) Object.assign(field, changes);
  else owner.fields.unshift({ key: field.key, type: field.type, overrides: true, ...changes });
}

const depthOf = ({ base }: ClassNode): number => (base ? depthOf(base) + 1 : 0);

/** Initializes the tag's field in each class that has just one tag, so that an instance from `new` has it. */
export function initializeTags(types: TypeNode[]): void {
  const tags: Tags = new Map();
  for (const type of types) collectTags(type, tags);
  // Bases go first, since a subclass with several tags must undo what it would inherit.
  for (const [classNode, byKey] of [...tags].sort(([a], [b]) => depthOf(a) - depthOf(b))) {
    for (const [key, own] of byKey) {
      const field = fieldsByName(classNode).get(key);
      const tag = field && onlyTagOf(own, field);
      if (field && tag !== field.initial) setInitializer(classNode, field, tag);
    }
  }
}
