import { mapParts, type Node, NULL, unionNode } from './nodes.js';

/** The type of a merge patch for an input of type `node`. */
export function asPatch(node: Node): Node {
  switch (node.kind) {
    case 'object':
      return {
        kind: 'object',
        properties: node.properties.map((property) => ({
          ...property,
          type: property.isRequired ? asPatch(property.type) : removable(property.type),
          isRequired: false,
        })),
        index: node.index && { ...node.index, type: removable(node.index.type) },
      };
    case 'union':
    case 'intersection':
      return mapParts(node, asPatch);
    case 'value':
      // With the class's own type here, a literal could have its property names, which no patch reads.
      return node.hasFields ? { kind: 'notALiteral' } : node;
    case 'reference':
      return node;
    default:
      return asWhole(node);
  }
}

const removable = (node: Node) => unionNode(asPatch(node), NULL);

/** A list is replaced and not merged, so all that it holds is whole. */
const asWhole = (node: Node): Node =>
  node.kind === 'reference' ? { ...node, side: 'Input' } : mapParts(node, asWhole);
