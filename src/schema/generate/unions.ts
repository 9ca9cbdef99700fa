import {
  type AliasNode,
  declarationsIn,
  type EnumNode,
  nullableNode,
  type TypeNode,
  UNKNOWN,
  withoutNull,
} from '../source/nodes.js';

/** The type of a schema that only null fits. */
export const NULL: EnumNode = { kind: 'enum', values: [null] };

export const takesNull = (type: TypeNode) => type === NULL || type.kind === 'nullable';

/** Would the two be written alike? */
function areSame(a: TypeNode, b: TypeNode): boolean {
  if (a.kind === 'scalar' && b.kind === 'scalar') return a.scalar === b.scalar;
  const isPlainHolder = a.kind === 'array' || a.kind === 'record' || a.kind === 'nullable';
  return isPlainHolder && b.kind === a.kind ? areSame(a.of, b.of) : a === b;
}

/** A type's members, null aside. */
export function membersIn(type: TypeNode): TypeNode[] {
  const inner = withoutNull(type);
  if (inner === NULL) return [];
  return inner.kind === 'union' ? inner.members : [inner];
}

/** The type that takes what any of `types` takes, trying them in order. */
export function unionOfNodes(types: TypeNode[]): TypeNode | undefined {
  const all = types.flatMap(membersIn);
  if (all.includes(UNKNOWN)) return UNKNOWN;
  const values = new Set(all.flatMap((type) => (type.kind === 'enum' ? type.values : [])));
  const others = all.filter(
    (type, at) => type.kind !== 'enum' && all.findIndex((other) => areSame(other, type)) === at,
  );
  const isConstant =
    values.size === 1 && all.some((type) => type.kind === 'enum' && type.isConstant);
  const members: TypeNode[] =
    values.size > 0 ? [{ kind: 'enum', values: [...values], isConstant }, ...others] : others;
  const hasNull = types.some(takesNull);
  if (members.length === 0) return hasNull ? NULL : undefined;
  const type: TypeNode = members.length > 1 ? { kind: 'union', members } : members[0]!;
  return hasNull ? nullableNode(type) : type;
}

/** An alias that is one of its own members would never end, so it takes anything instead. */
export function breakLoop(alias: AliasNode): void {
  const reached = new Set(membersIn(alias.type));
  for (const type of reached) {
    if (type.kind === 'alias') for (const member of membersIn(type.type)) reached.add(member);
  }
  if (!reached.has(alias)) return;
  alias.type = UNKNOWN;
  alias.unchecked?.add('a choice that holds itself');
}

/** Is it made of enums and scalars alone? An alias that is not yet filled is unknown, and so is not. */
const isSimple = (type: TypeNode) => type !== UNKNOWN && declarationsIn(type).length === 0;

/** May TypeScript take a `narrow` for a `wide`? It errs towards no. */
export function isAssignable(narrow: TypeNode, wide: TypeNode): boolean {
  if (narrow === wide || wide === UNKNOWN) return true;
  if (narrow.kind === 'checked') return isAssignable(narrow.of, wide);
  if (narrow.kind === 'alias' && isSimple(narrow.type)) return isAssignable(narrow.type, wide);
  if (narrow.kind === 'union') return narrow.members.every((each) => isAssignable(each, wide));
  if (wide.kind === 'checked') return isAssignable(narrow, wide.of);
  if (wide.kind === 'union') return wide.members.some((each) => isAssignable(narrow, each));
  if (wide.kind === 'nullable') return isAssignable(withoutNull(narrow), wide.of);
  if (wide.kind === 'alias') return isSimple(wide.type) && isAssignable(narrow, wide.type);
  if (narrow.kind === 'enum') return narrow.values.every((value) => takes(wide, value));
  if (narrow.kind === 'scalar' && wide.kind === 'scalar') {
    return narrow.scalar.annotation === wide.scalar.annotation;
  }
  const isHolder = narrow.kind === 'array' || narrow.kind === 'record';
  return isHolder && wide.kind === narrow.kind && isAssignable(narrow.of, wide.of);
}

function takes(type: TypeNode, value: EnumNode['values'][number]): boolean {
  if (type.kind === 'enum') return type.values.includes(value);
  return type.kind === 'scalar' && type.scalar.annotation === typeof value;
}
