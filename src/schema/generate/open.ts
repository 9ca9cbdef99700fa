import { cached } from '../../support/cache.js';
import { pascalCase } from '../names.js';
import { makeFieldNode, propertyNames } from '../source/fields.js';
import {
  type ClassNode,
  type Declaration,
  type EnumNode,
  type FieldNode,
  type Literal,
  scalarType,
  type TaggedNode,
  type TypeNode,
  UNKNOWN,
} from '../source/nodes.js';
import { SCALARS } from '../source/scalars.js';
import { printLiteral } from '../source/text.js';
import type { DeclarationNames } from './declaration-names.js';
import {
  classesOf,
  fieldsByName,
  partsOf,
  plainMembersOf,
  rivalsIn,
  typeNodesIn,
} from './rivals.js';
import { unionOfNodes } from './unions.js';

/** Lets types take what a server's next release may add: a member of an enum, a tag or a key. */
export class Opener {
  /** The fields whose values tell a class from others. They stay closed. */
  private readonly telling = new Set<FieldNode>();
  private readonly rivals: Set<ClassNode>;
  private readonly fallbacks = new Map<string, ClassNode>();

  /** `others` are the types that lie in no declaration. */
  constructor(
    private readonly declarations: Declaration[],
    others: TypeNode[],
    private readonly names: DeclarationNames,
  ) {
    const types = [...declarations.flatMap(typeNodesIn), ...others];
    const rivals = rivalsIn(types);
    this.rivals = new Set(rivals.flat());
    for (const classes of rivals) this.noteSharedKeys(classes);
    for (const type of types) this.noteTags(type);
  }

  /** All new types are worked out before any is stored, since each is made from the closed ones. */
  openDeclarations(): void {
    const stores = this.declarations.flatMap((declaration) => {
      const holders = declaration.kind === 'alias' ? [declaration] : declaration.fields;
      return holders.map((holder) => {
        const staysClosed = 'key' in holder && (this.telling.has(holder) || holder.overrides);
        const type = staysClosed ? this.closed(holder.type) : this.opened(holder.type);
        return () => (holder.type = type);
      });
    });
    for (const store of stores) store();
    for (const each of this.declarations) {
      if (each.kind === 'class' && each.options.unknownKeys === 'error' && !this.rivals.has(each))
        delete each.options.unknownKeys;
    }
  }

  /** Must be asked before `openDeclarations`. */
  opened(type: TypeNode): TypeNode {
    switch (type.kind) {
      case 'enum':
        return mayGrow(type) ? { ...type, open: true } : type;
      case 'tagged':
        return this.openedTags(type);
      case 'union':
        return this.openedUnion(type.members);
      case 'tuple':
        return { ...type, members: type.members.map((member) => this.opened(member)) };
      default:
        return 'of' in type ? { ...type, of: this.opened(type.of) } : type;
    }
  }

  private openedTags(type: TaggedNode): TaggedNode {
    const cases = type.cases.map(([tag, target]): TaggedNode['cases'][0] => [
      tag,
      target.kind === 'tagged' ? this.openedTags(target) : target,
    ]);
    return { ...type, cases, fallback: type.fallback ?? this.fallbackFor(type.key) };
  }

  /** An open member would take the values of those after it, so it stays closed beside one of its kind. */
  private openedUnion(members: TypeNode[]): TypeNode {
    const all = plainMembersOf({ kind: 'union', members });
    const isAlone = (member: TypeNode) => {
      const own = plainMembersOf(member);
      return !all.some(
        (other) => !own.includes(other) && own.some((each) => competes(each, other)),
      );
    };
    const opened = members.map((member) =>
      isAlone(member) ? this.opened(member) : this.closed(member),
    );
    return { kind: 'union', members: [...opened, ...this.lastResortFor(all)] };
  }

  /** The type as it is, with an alias that is about to be opened written out. */
  private closed(type: TypeNode): TypeNode {
    const members = plainMembersOf(type);
    const opens = members.some(({ kind }) => kind === 'enum' || kind === 'tagged');
    if (type.kind !== 'alias' || !opens) return type.kind === 'array' ? this.opened(type) : type;
    const isSimple = type.type.kind === 'enum' || type.type.kind === 'tagged';
    return isSimple ? type.type : this.closedMembers(type.type);
  }

  private closedMembers(type: TypeNode): TypeNode {
    if (type.kind === 'union')
      return unionOfNodes(type.members.map((member) => this.closed(member)))!;
    return type.kind === 'nullable'
      ? { ...type, of: this.closedMembers(type.of) }
      : this.closed(type);
  }

  /** For rivals that all have constants at one key: a class for any other value there. */
  private lastResortFor(members: TypeNode[]): ClassNode[] {
    const holders = members.filter((member) => classesOf(member).length > 0);
    if (holders.length < 2 || members.some(({ kind }) => kind === 'record')) return [];
    const fields = holders.flatMap(classesOf).map(fieldsByName);
    for (const name of fields[0]!.keys()) {
      const tags = fields.map((each) => constantsOf(each.get(name)));
      if (tags.every((each) => each.length > 0))
        return [this.fallbackFor(name, [...new Set(tags.flat())])];
    }
    return [];
  }

  /** `listed` are the tags that it must refuse, where no `t.tagged` has sorted them out. */
  private fallbackFor(name: string, listed: Literal[] = []): ClassNode {
    return cached(this.fallbacks, JSON.stringify([name, listed]), (): ClassNode => {
      const [key, rest] = propertyNames([name, 'extra']) as [string, string];
      const test = `![${listed.map(printLiteral).join(', ')}].includes(value as never)`;
      const code =
        listed.length > 0 ? `t.refine(t.unknown, (value) => ${test}, 'a new tag')` : 't.unknown';
      const type = scalarType({
        ...SCALARS.unknown,
        code: `${code} as TypeLike`,
        annotation: "'(unknown)'",
      });
      return {
        kind: 'class',
        name: this.names.claim(`Unknown${pascalCase(name)}`),
        comment: ['An object whose tag the document does not list.'],
        options: {},
        fields: [
          {
            ...makeFieldNode(key, { name, type, isOptional: false }, undefined),
            comment: [TAG_COMMENT],
          },
          {
            key: rest,
            type: { kind: 'record', of: UNKNOWN },
            options: { rest: true, optional: true },
          },
        ],
      };
    });
  }

  private noteSharedKeys(classes: ClassNode[]): void {
    const tables = classes.map(fieldsByName);
    for (const [name, field] of tables.flatMap((table) => [...table])) {
      const isShared = tables.some((table) => (table.get(name) ?? field) !== field);
      if (isShared && isEnum(field.type)) this.telling.add(field);
    }
  }

  /** A tag that a case inherits may be the fallback's too, so only a case's own is noted. */
  private noteTags(type: TypeNode): void {
    for (const part of partsOf(type)) this.noteTags(part);
    if (type.kind !== 'tagged') return;
    for (const classNode of type.cases.flatMap(([, target]) => classesOf(target))) {
      const field = fieldsByName(classNode).get(type.key);
      if (field && classNode.fields.includes(field) && isEnum(field.type)) this.telling.add(field);
    }
  }
}

const TAG_COMMENT =
  'The tag as it came. Its type is none of the listed ones, so that a test of the tag still narrows a union.';

const mayGrow = ({ values, isConstant }: EnumNode) =>
  !isConstant && values.some((value) => typeof value === 'string' || typeof value === 'number');

const isEnum = (type: TypeNode) => plainMembersOf(type).every(({ kind }) => kind === 'enum');

/** The values of a required field that has only listed ones. */
function constantsOf(field: FieldNode | undefined): Literal[] {
  if (!field || field.options.optional || field.options.nullable || !isEnum(field.type)) return [];
  return plainMembersOf(field.type).flatMap((each) =>
    (each as EnumNode).values.filter((value) => value !== null),
  );
}

const takesObjects = ({ kind }: TypeNode) =>
  kind === 'class' || kind === 'tagged' || kind === 'record';

/** True if a scalar type reads values of an enum's kind. Another enum does not count, since it gives the same value. */
function readsValuesOf({ values }: EnumNode, type: TypeNode): boolean {
  if (type.kind !== 'scalar') return false;
  const { annotation } = type.scalar;
  const isPrimitive = /^(?:string|number|boolean)$/.test(annotation);
  return !isPrimitive || values.some((value) => typeof value === annotation);
}

/** Might `a`, once it is open, take a value that is meant for `b`? */
const competes = (a: TypeNode, b: TypeNode) =>
  (a.kind === 'enum' && readsValuesOf(a, b)) || (a.kind === 'tagged' && takesObjects(b));
