import { isJSONPrimitive } from '../../support/objects.js';
import { requiredOf } from '../json-schema/schema-index.js';
import {
  type ClassNode,
  declarationsIn,
  type TaggedNode,
  type TypeNode,
  UNKNOWN,
} from '../source/nodes.js';
import type { Context } from './context.js';
import { Types } from './json-types.js';
import { membersIn } from './unions.js';

// How to tell apart the branches of a choice that has no discriminator.

const requiredBy = (context: Context, classNode: ClassNode) =>
  new Set(context.schemasOf(classNode).flatMap(requiredOf));

/** The constants that a class requires at a key. None if it takes any other value there, or none. */
function tagsAt(context: Context, classNode: ClassNode, key: string) {
  const { index, types } = context;
  const schemas = context.schemasOf(classNode);
  const tags = index.constantsAt(schemas, key) ?? [];
  const takesNull = types.of(index.ofProperty(schemas, key)) & Types.null;
  return requiredBy(context, classNode).has(key) && !takesNull && tags.every(isJSONPrimitive)
    ? tags
    : [];
}

/** The classes as a tagged union, if the constants at some key tell them all apart. */
function taggedByConstants(context: Context, classes: ClassNode[]): TaggedNode | undefined {
  for (const key of requiredBy(context, classes[0]!)) {
    if (classes.some((classNode) => tagsAt(context, classNode, key).length === 0)) continue;
    const cases = classes.flatMap((classNode): TaggedNode['cases'] =>
      tagsAt(context, classNode, key).map((tag) => [tag, classNode]),
    );
    const areDistinct = new Set(cases.map(([tag]) => String(tag))).size === cases.length;
    if (areDistinct) return { kind: 'tagged', key, cases };
  }
  return undefined;
}

/** One tagged union if there can be one. Otherwise a class that requires more goes first. */
function arrangeClasses(context: Context, members: TypeNode[]): TypeNode[] {
  const all = [...new Set(members.flatMap(declarationsIn))] as ClassNode[];
  const tagged = all.length > 1 && taggedByConstants(context, all);
  if (tagged) return [tagged];
  const classes = members.filter((type) => type.kind === 'class');
  classes.sort((a, b) => requiredBy(context, b).size - requiredBy(context, a).size);
  return [...members.filter(({ kind }) => kind === 'tagged'), ...classes];
}

/** A record takes any object, and an alias may stand for one, or take digits in quotes. */
function takesMuch(type: TypeNode): boolean {
  if (type.kind === 'checked') return membersIn(type.of).some(takesMuch);
  return type.kind === 'record' || type.kind === 'alias';
}

/** A union takes the first member that fits, so the choosier ones must come first. */
export function inTrialOrder(context: Context, members: TypeNode[]): TypeNode[] {
  const isOfClasses = ({ kind }: TypeNode) => kind === 'class' || kind === 'tagged';
  const others = members.filter((type) => !isOfClasses(type));
  return [
    ...others.filter((type) => !takesMuch(type)),
    ...arrangeClasses(context, members.filter(isOfClasses)),
    ...others.filter(takesMuch),
  ];
}

/** Might one value fit two of the branches that `members` were made from? */
export function mayOverlap({ index, types }: Context, branches: unknown[], members: TypeNode[]) {
  if (members.includes(UNKNOWN)) return true;
  if (members.every((type) => type.kind === 'enum')) {
    const listed = members.flatMap(({ values }) => values);
    return new Set(listed).size < listed.length;
  }
  const has = (kind: TypeNode['kind']) => members.some((type) => type.kind === kind);
  const areObjectsTagged = has('tagged') && !has('class') && !has('record') && !has('alias');
  const forms = index
    .schemas(branches)
    .map((branch) => types.of([branch]) & ~(areObjectsTagged ? Types.object : 0));
  return forms.some((form, at) => forms.slice(0, at).some((other) => other & form));
}
