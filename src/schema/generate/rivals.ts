import { cached } from '../../support/cache.js';
import { namings } from '../../support/naming.js';
import {
  type AliasNode,
  type ClassNode,
  type Declaration,
  declarationsIn,
  type FieldNode,
  scalarType,
  type TypeNode,
} from '../source/nodes.js';
import { ANY_BARE_BIGINT, BARE_BIGINT, SCALARS } from '../source/scalars.js';
import { allFields } from './other-keys.js';
import { membersIn } from './unions.js';

// Classes in one union with no tag are rivals: the first that takes a value gets it. These steps see to
// it that it takes no value of another's, and loses none of another's keys.

/** A type's members, with each alias replaced by its own, and null aside. */
export function plainMembersOf(type: TypeNode): TypeNode[] {
  const reached = new Set(membersIn(type));
  for (const each of reached) {
    const inner = each.kind === 'alias' ? each.type : each.kind === 'checked' ? each.of : undefined;
    for (const member of inner ? membersIn(inner) : []) reached.add(member);
  }
  return [...reached].filter(({ kind }) => kind !== 'alias' && kind !== 'checked');
}

/** The classes that a value of this type may itself be an instance of. */
export const classesOf = (type: TypeNode): ClassNode[] =>
  plainMembersOf(type).flatMap((each) =>
    /^(?:class|tagged)$/.test(each.kind) ? (declarationsIn(each) as ClassNode[]) : [],
  );

/** A class's fields by their JSON keys, inherited ones too. */
export function fieldsByName(classNode: ClassNode): Map<string, FieldNode> {
  const { naming } = classNode.options;
  const nameOf = ({ key, options }: FieldNode) =>
    options.name ?? (naming ? namings[naming](key) : key);
  return new Map(
    allFields(classNode)
      .filter(({ options }) => !options.rest)
      .map((field) => [nameOf(field), field]),
  );
}

/** The types that a type is made of, short of any declaration's contents. */
export function partsOf(type: TypeNode): TypeNode[] {
  if (type.kind === 'class' || type.kind === 'alias') return [];
  if (type.kind === 'tagged') return type.cases.map(([, target]) => target);
  return 'members' in type ? type.members : 'of' in type ? [type.of] : [];
}

const selfAndParts = (type: TypeNode): TypeNode[] => [type, ...partsOf(type).flatMap(selfAndParts)];

export const typeNodesIn = (declaration: Declaration): TypeNode[] =>
  declaration.kind === 'alias' ? [declaration.type] : declaration.fields.map(({ type }) => type);

/** For each union among these types that has several members with classes: those classes. */
export function rivalsIn(types: TypeNode[]): ClassNode[][] {
  const unions = types.flatMap(selfAndParts).filter((type) => type.kind === 'union');
  return unions
    .filter(
      (union) => plainMembersOf(union).filter((each) => classesOf(each).length > 0).length > 1,
    )
    .map((union) => [...new Set(classesOf(union))]);
}

/** A value may fit several members of an `anyOf`, so each keeps the keys that only the others declare. */
export function keepOthersKeys(members: TypeNode[]): void {
  for (const classes of rivalsIn([{ kind: 'union', members }])) {
    const names = new Set(classes.flatMap((each) => [...fieldsByName(each).keys()]));
    for (const classNode of classes) {
      const hasRest = allFields(classNode).some(({ options }) => options.rest);
      if (!hasRest && fieldsByName(classNode).size < names.size && !policyOf(classNode))
        classNode.options.unknownKeys = 'keep';
    }
  }
}

const policyOf = ({ options, base }: ClassNode): string | undefined =>
  options.unknownKeys ?? (base && policyOf(base));

const BARE_LONG: TypeNode = { kind: 'union', members: [SCALARS.int, BARE_BIGINT].map(scalarType) };

const takesText = (type: TypeNode) =>
  plainMembersOf(type).some((each) =>
    each.kind === 'enum'
      ? each.values.some((value) => typeof value === 'string')
      : each.kind === 'scalar' && each.scalar === SCALARS.string,
  );

/** `Int64` reads digits in quotes too, which it must not where a rival has a string. */
export function leaveTextToRivals(rivals: ClassNode[][], int64: AliasNode): void {
  const bare = int64.type.kind === 'union' ? BARE_LONG : scalarType(ANY_BARE_BIGINT);
  const compared = new Map<ClassNode, Set<ClassNode>>();

  function compare(ours: ClassNode, theirs: ClassNode): void {
    const done = cached(compared, ours, () => new Set([ours]));
    if (done.has(theirs)) return;
    done.add(theirs);
    const others = fieldsByName(theirs);
    for (const [name, field] of fieldsByName(ours)) {
      const other = others.get(name);
      if (other) field.type = beside(field.type, other.type);
    }
  }

  function beside(type: TypeNode, other: TypeNode): TypeNode {
    for (const ours of classesOf(type))
      for (const theirs of classesOf(other)) compare(ours, theirs);
    if (type === int64) return takesText(other) ? bare : type;
    if (type.kind === 'alias') {
      const inner =
        membersIn(type.type).some((each) => each === int64 || partsOf(each)[0] === int64) &&
        beside(type.type, other);
      return inner && inner !== type.type ? inner : type;
    }
    if (!('of' in type)) return type;
    const isHolder = type.kind === 'array' || type.kind === 'record';
    const elements = isHolder
      ? plainMembersOf(other)
          .filter(({ kind }) => kind === type.kind)
          .flatMap(partsOf)
      : [other];
    const of = elements.reduce(beside, type.of);
    return of === type.of ? type : { ...type, of };
  }

  for (const classes of rivals)
    for (const ours of classes) for (const theirs of classes) compare(ours, theirs);
}
