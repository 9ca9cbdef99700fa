import { isBuiltInKey } from '../../support/objects.js';
import { indent, layOutUnion, WIDTH } from '../source/layout.js';
import { docComment, printLiteral, propertyKey } from '../source/text.js';
import type { Helper } from './helpers.js';
import { merged, mustMerge, type Resolve } from './intersections.js';
import {
  type Node,
  type ObjectNode,
  type Property,
  type Side,
  source,
  type Subject,
  type TupleNode,
  unionNode,
  UNKNOWN,
} from './nodes.js';

/** What the printer needs of the file that its type goes into. Each name that it asks for is declared there. */
export interface Names {
  resolve: Resolve;
  reference(subject: Subject, side: Side): string;
  /** The name for the type of an export's instances or values. */
  instance(subject: Subject): string;
  helper(name: Helper): string;
  /** A name for a merged intersection that holds itself. */
  recursive(node: Node): string;
}

/** What a type allows because its values are only given to a call. */
export interface Leniency {
  /** Its lists are readonly, so that either kind fits. */
  readonlyLists: boolean;
  /** An optional property may be undefined, also under `exactOptionalPropertyTypes`. */
  takesUndefined: boolean;
}

/** An object within another type stays on one line if it is no longer than this. */
const INLINE_WIDTH = 60;

/** Every object inherits `toString` and its kin, so such a key is never absent. */
function typeOfProperty({ key, type, isRequired }: Property): Node {
  const isInherited = !isRequired && isBuiltInKey(key) && !key.startsWith('__');
  return isInherited ? unionNode(type, source(`Object[${printLiteral(key)}]`)) : type;
}

/** A literal beside its primitive would vanish into it, and from an editor's choices. */
function keepingLiterals(members: string[]): string[] {
  const hasLiteral = { string: /^'/, number: /^-?\d/ };
  return members.map((member) =>
    (member === 'string' || member === 'number') &&
    members.some((other) => hasLiteral[member].test(other))
      ? `(${member} & {})`
      : member,
  );
}

/** Prints one named type. */
export class TypePrinter {
  /** The intersections that are being printed in their merged form. */
  private readonly merging = new Set<Node>();

  constructor(
    private readonly names: Names,
    private readonly leniency: Leniency,
  ) {}

  private get listModifier(): string {
    return this.leniency.readonlyLists ? 'readonly ' : '';
  }

  declaration(name: string, node: Node): string {
    const members = node.kind === 'object' ? [this.object(node, 0)] : this.members(node);
    return layOutUnion(`export type ${name} =`, members, ';');
  }

  /** The members of a union, each once and with null last. Any other type is the one member. */
  private members(node: Node): string[] {
    if (node.kind === 'intersection' && mustMerge(node.members, this.names.resolve))
      return this.mergedMembers(node);
    if (node.kind !== 'union') return [this.member(node)];
    const texts = new Set(node.members.flatMap((each) => this.unionMembers(each)));
    return keepingLiterals(texts.delete('null') ? [...texts, 'null'] : [...texts]);
  }

  private unionMembers(node: Node): string[] {
    const isJoined = node.kind === 'intersection' && !mustMerge(node.members, this.names.resolve);
    return isJoined ? [`(${this.member(node)})`] : this.members(node);
  }

  private mergedMembers(node: Node): string[] {
    if (this.merging.has(node)) return [this.names.recursive(node)];
    this.merging.add(node);
    const members = this.members(merged(node, this.names.resolve));
    this.merging.delete(node);
    return members;
  }

  private inline = (node: Node): string => this.members(node).join(' | ');

  /** A type in brackets, if an operator beside it would otherwise take only a part. */
  private operand(node: Node): string {
    const members = this.members(node);
    const isCompound = members.length > 1 || members[0]!.startsWith('readonly ');
    return isCompound || node.kind === 'intersection' ? `(${members.join(' | ')})` : members[0]!;
  }

  private member(node: Node): string {
    const { names } = this;
    switch (node.kind) {
      case 'source':
        return node.text;
      case 'reference':
        return names.reference(node.subject, node.side);
      case 'value':
        return names.instance(node.of!);
      case 'notALiteral':
        return names.helper('NotALiteral');
      case 'propertyOf':
        return `${names.helper('PropertyOf')}<${names.instance(node.owner)}, ${printLiteral(node.key)}>`;
      case 'array':
        return `${this.listModifier}${this.operand(node.of)}[]`;
      case 'set':
        return `ReadonlySet<${this.inline(node.of)}>`;
      case 'map':
        return `ReadonlyMap<${this.inline(node.key)}, ${this.inline(node.of)}>`;
      case 'tuple':
        return this.tuple(node);
      case 'object':
        return this.object(node, INLINE_WIDTH);
      case 'union':
        return this.inline(node);
      case 'intersection':
        return [...new Set(node.members.map((each) => this.operand(each)))].join(' & ');
    }
  }

  private tuple({ members, required, isOpen }: TupleNode): string {
    const places = members.map((each, index) =>
      index < required ? this.inline(each) : `${this.operand(each)}?`,
    );
    return `${this.listModifier}[${[...places, ...(isOpen ? ['...unknown[]'] : [])].join(', ')}]`;
  }

  /** On one line if that is no longer than `width`. */
  private object(node: ObjectNode, width: number): string {
    const lines = [...node.properties.map((each) => this.property(each)), ...this.index(node)];
    if (lines.length === 0) return 'Record<string, never>';
    const line = `{ ${lines.join(' ').slice(0, -1)} }`;
    return line.length <= width && !line.includes('\n')
      ? line
      : `{\n${indent(lines.join('\n'))}\n}`;
  }

  private property(property: Property): string {
    const before = `${propertyKey(property.key)}${property.isRequired ? '' : '?'}:`;
    const members = this.members(typeOfProperty(property));
    const isOptional = this.leniency.takesUndefined && !property.isRequired;
    if (isOptional && property.type !== UNKNOWN) members.push('undefined');
    return docComment(property) + layOutUnion(before, members, ';', WIDTH - 2);
  }

  /** The compiler wants an index signature to hold for the listed keys too. */
  private index({ index, properties }: ObjectNode): string[] {
    if (!index) return [];
    const covered = properties.filter(({ key }) => index.key === 'string' || String(+key) === key);
    const absent = covered.some(({ isRequired }) => !isRequired) ? [source('undefined')] : [];
    const members = this.members(unionNode(index.type, ...covered.map(typeOfProperty), ...absent));
    return [layOutUnion(`[key: ${index.key}]:`, members, ';', WIDTH - 2)];
  }
}
