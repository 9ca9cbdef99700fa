import {
  mapParts,
  NEVER,
  type Node,
  type Subject,
  unionNode,
  UNKNOWN,
  type ValueNode,
} from './nodes.js';

// A codec's value, or an instance of a class that is not exported, has a type that the file cannot
// name. It is reached through the nearest export around it: a class's property, or a type value.

const isNameless = (node: Node): node is ValueNode => node.kind === 'value' && !node.of;

/** With no export around it, an instance must pass for its properties, and another value is unchecked. */
const withoutExport = ({ hasFields }: ValueNode) => (hasFields ? NEVER : UNKNOWN);

/** `node`, with each value that has no name replaced. */
export function withNamedValues(node: Node, { exported, type }: Subject): Node {
  // Where an exported type is used, its own values are added.
  return replaceIn(node, exported && !type.target ? () => NEVER : withoutExport);
}

function replaceIn(node: Node, replace: (value: ValueNode) => Node): Node {
  if (isNameless(node)) return replace(node);
  return mapParts(node, (part, property) => {
    const field = property?.field;
    return field?.owner ? throughProperty(part, field.owner, field.key) : replaceIn(part, replace);
  });
}

function throughProperty(type: Node, owner: Subject, key: string): Node {
  let whole = NEVER;
  const named = replaceIn(type, () => {
    whole = { kind: 'propertyOf', owner, key };
    return NEVER;
  });
  return unionNode(named, whole);
}
