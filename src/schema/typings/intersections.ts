import { same } from '../../support/same.js';
import { intersection, type Node, type ObjectNode, type Property, unionNode } from './nodes.js';

// A tag or a flattened union shares an object with a class. `A & B` says so, unless one of the two
// speaks of every key: it is empty, or has an index signature. Then they are written as one object.

/** Gives the type that a reference stands for, and any other as it is. */
export type Resolve = (node: Node) => Node;

/** The object types that a type is made of, but for those within them. */
function objectNodesIn(given: Node, resolve: Resolve): ObjectNode[] {
  const node = resolve(given);
  if (node.kind === 'object') return [node];
  if (node.kind !== 'union' && node.kind !== 'intersection') return [];
  const isMerged = node.kind === 'intersection' && mustMerge(node.members, resolve);
  if (isMerged) return alternatives(node, resolve);
  return node.members.flatMap((member) => objectNodesIn(member, resolve));
}

/** True if `&` would not give what these types mean together, or would only join two plain objects. */
export function mustMerge(members: Node[], resolve: Resolve): boolean {
  if (members.every(({ kind }) => kind === 'object')) return true;
  const objects = members.map((member) => objectNodesIn(member, resolve));
  if (objects.flat().some(({ index, properties }) => index ?? properties.length === 0)) return true;
  // A tag at a path may lie within a field's own object.
  const properties = objects.map((each) => each.flatMap((object) => object.properties));
  const isObject = ({ type }: Property) => objectNodesIn(type, resolve).length > 0;
  const clash = (a: Property, b: Property) =>
    a.key === b.key && !same(a.type, b.type) && isObject(a) && isObject(b);
  return properties.some((own, index) =>
    own.some((a) => properties.slice(0, index).some((others) => others.some((b) => clash(a, b)))),
  );
}

/** An intersection as a union of plain objects. */
export const merged = (node: Node, resolve: Resolve): Node =>
  unionNode(...alternatives(node, resolve));

function alternatives(given: Node, resolve: Resolve): ObjectNode[] {
  const node = resolve(given);
  if (node.kind === 'union') return node.members.flatMap((each) => alternatives(each, resolve));
  if (node.kind !== 'intersection') return node.kind === 'object' ? [node] : [];
  return node.members
    .map((member) => alternatives(member, resolve))
    .reduce((left, right) => left.flatMap((a) => right.map((b) => mergeObjects(a, b))));
}

function mergeObjects(a: ObjectNode, b: ObjectNode): ObjectNode {
  const byKey = new Map(a.properties.map((property) => [property.key, property]));
  for (const property of b.properties) {
    const other = byKey.get(property.key);
    byKey.set(property.key, other ? mergeProperties(other, property) : property);
  }
  return { kind: 'object', properties: [...byKey.values()], index: a.index ?? b.index };
}

const mergeProperties = (a: Property, b: Property): Property => ({
  ...(a.field ? a : b),
  type: same(a.type, b.type) ? a.type : intersection(a.type, b.type),
  isRequired: a.isRequired || b.isRequired,
});
