import type { Converter } from '../../engine/converter.js';
import type { Commented } from '../source/nodes.js';

// TypeScript types, as `embody types` makes them from a description, and then prints them.

/** The four types of a class, by the ends of their names. */
export type Side = 'Json' | 'Input' | 'Props' | 'Patch';

/** A class or a type whose TypeScript types have names. */
export interface Subject {
  readonly type: Converter;
  /** What those names start with. */
  readonly stem: string;
  /** The source of the type of its export, such as `typeof models.User`, if a module exports it. */
  readonly exported?: string;
}

export type Node =
  | { kind: 'source'; text: string }
  | { kind: 'reference'; subject: Subject; side: Side }
  | { kind: 'array' | 'set'; of: Node }
  | { kind: 'map'; key: Node; of: Node }
  | { kind: 'union' | 'intersection'; members: Node[] }
  /** Any instance, and no object literal. */
  | { kind: 'notALiteral' }
  /** The type that an exported class gives one of its properties. */
  | { kind: 'propertyOf'; owner: Subject; key: string }
  | TupleNode
  | ObjectNode
  | ValueNode;

export interface TupleNode {
  kind: 'tuple';
  members: Node[];
  /** How many of them must be there. */
  required: number;
  /** It may have more elements, of any type. */
  isOpen: boolean;
}

export interface ObjectNode {
  kind: 'object';
  properties: Property[];
  /** Its other keys, if it may have any. */
  index?: { key: 'string' | 'number'; type: Node };
}

/** A finished value, whose type only the user's code can name. */
export interface ValueNode {
  kind: 'value';
  /** The export that it is a value of, if there is one. */
  of?: Subject;
  /** It is, or may hold, an instance of a class with fields. */
  hasFields?: boolean;
}

export interface Property extends Commented {
  key: string;
  type: Node;
  isRequired: boolean;
  /** The field that it stands for, with its class if that is exported. */
  field?: { key: string; owner: Subject | undefined };
}

export const source = (text: string): Node => ({ kind: 'source', text });

export const UNKNOWN = source('unknown');
export const NEVER = source('never');
export const NULL = source('null');

/** Joins types, without the `neutral` one and with none that is joined in the same way itself. */
function joinNodes(kind: 'union' | 'intersection', given: Node[], neutral: Node): Node {
  const flat = given.flatMap((node) => (node.kind === kind ? node.members : node));
  const members = [...new Set(flat)].filter((node) => node !== neutral);
  return members.length > 1 ? { kind, members } : (members[0] ?? neutral);
}

export const unionNode = (...members: Node[]): Node =>
  members.includes(UNKNOWN) ? UNKNOWN : joinNodes('union', members, NEVER);

export const intersection = (...members: Node[]): Node =>
  members.includes(NEVER) ? NEVER : joinNodes('intersection', members, UNKNOWN);

/** A copy of `node`, with `change` applied to each type that it is directly made of. */
export function mapParts(node: Node, change: (part: Node, property?: Property) => Node): Node {
  const changeAll = (parts: Node[]) => parts.map((part) => change(part));
  switch (node.kind) {
    case 'array':
    case 'set':
    case 'map':
      return { ...node, of: change(node.of) };
    case 'union':
      return unionNode(...changeAll(node.members));
    case 'intersection':
      return intersection(...changeAll(node.members));
    case 'tuple':
      return { ...node, members: changeAll(node.members) };
    case 'object':
      return {
        kind: 'object',
        properties: node.properties.map((each) => ({ ...each, type: change(each.type, each) })),
        index: node.index && { ...node.index, type: change(node.index.type) },
      };
    default:
      return node;
  }
}
