import { cached } from '../../support/cache.js';
import { isJSONPrimitive } from '../../support/objects.js';
import { commonMembers, requiredOf } from '../json-schema/schema-index.js';
import {
  type ClassNode,
  declarationsIn,
  type Literal,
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

/**
 * The classes as a tagged union, if the constants at some key tell them all apart. Failing that, classes
 * that share a tag may be told apart by another key, on a second level.
 */
function taggedByConstants(
  context: Context,
  classes: ClassNode[],
  levels = 2,
): TaggedNode | undefined {
  const groupings = [...requiredBy(context, classes[0]!)].flatMap((key) => {
    const groups = groupsAt(context, classes, key);
    return groups ? [{ key, groups }] : [];
  });
  const isFlat = ({ groups }: (typeof groupings)[0]) =>
    groups.every(([, group]) => group.length === 1);
  for (const { key, groups } of [...groupings.filter(isFlat), ...(levels > 1 ? groupings : [])]) {
    const cases = groups.map(([tag, group]) => {
      const isSmaller = group.length < classes.length;
      return [
        tag,
        group.length === 1 ? group[0] : isSmaller && taggedByConstants(context, group, levels - 1),
      ];
    });
    if (cases.every(([, target]) => target))
      return { kind: 'tagged', key, cases: cases as TaggedNode['cases'] };
  }
  return undefined;
}

/** The classes by each of their constants at a key, if they all have some. */
function groupsAt(context: Context, classes: ClassNode[], key: string) {
  const groups = new Map<string, [tag: Literal, classes: ClassNode[]]>();
  for (const classNode of classes) {
    const tags = tagsAt(context, classNode, key);
    if (tags.length === 0) return undefined;
    for (const tag of tags) {
      const [first, group] = cached(groups, String(tag), () => [tag, []]);
      // An object's keys could not tell 1 from "1".
      if (first !== tag) return undefined;
      group.push(classNode);
    }
  }
  return [...groups.values()];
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
  const lists = index.schemas(branches).map((branch) => commonMembers(index.conjuncts([branch])));
  if (lists.every((list) => list?.every((value) => value === null || isJSONPrimitive(value))))
    return new Set(lists.flat()).size < lists.flat().length;
  const has = (kind: TypeNode['kind']) => members.some((type) => type.kind === kind);
  const areObjectsTagged = has('tagged') && !has('class') && !has('record') && !has('alias');
  const forms = index
    .schemas(branches)
    .map((branch) => types.of([branch]) & ~(areObjectsTagged ? Types.object : 0));
  return forms.some((form, at) => forms.slice(0, at).some((other) => other & form));
}
