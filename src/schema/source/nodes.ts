import type { namings } from '../../support/naming.js';
import { type Scalar, SCALARS } from './scalars.js';

// What `embody infer` and `embody generate` decide, and the printer turns into source.

export type Literal = string | number | boolean;

export type TypeNode =
  | Declaration
  | { kind: 'scalar'; scalar: Scalar }
  | { kind: 'array' | 'record' | 'nullable'; of: TypeNode }
  | { kind: 'checked'; of: TypeNode; checks: Check[] }
  | { kind: 'tuple' | 'union'; members: TypeNode[] }
  | EnumNode
  | TaggedNode;

export interface EnumNode {
  kind: 'enum';
  values: (Literal | null)[];
  /** Any other value of the same kind is taken too. */
  open?: boolean;
  /** Its schema says `const`, so it will have no other value. */
  isConstant?: boolean;
}

export interface TaggedNode {
  kind: 'tagged';
  key: string;
  cases: [tag: Literal, target: ClassNode | TaggedNode][];
  fallback?: ClassNode;
}

/** A bound or a pattern. */
export interface Check {
  /** Source that is true of a good `value`. */
  test: string;
  /** Completes the words "expected …". */
  expected: string;
  /** A rule of class-validator's that does the same for a whole field, and its argument's source. */
  rule?: [name: string, argument: string];
}

export interface Commented {
  /** Paragraphs of any text. */
  comment?: string[];
  /** JSDoc tags, each with any text. */
  tags?: [name: string, text: string][];
  /** The keywords of its schema that it does not check. */
  unchecked?: Set<string>;
}

export interface FieldNode extends Commented {
  key: string;
  type: TypeNode;
  options: {
    name?: string;
    optional?: true;
    required?: true;
    nullable?: true;
    secret?: true;
    replyOnly?: true;
    rest?: true;
  };
  /** It narrows a field of the base class. */
  overrides?: boolean;
  /** Its initializer. Only a tag has one. */
  initial?: Literal;
}

export interface ClassNode extends Commented {
  kind: 'class';
  name: string;
  base?: ClassNode;
  options: { naming?: keyof typeof namings; unknownKeys?: 'error' | 'keep' };
  fields: FieldNode[];
}

/** A type that is exported as a value and as a TypeScript type, under one name. */
export interface AliasNode extends Commented {
  kind: 'alias';
  name: string;
  type: TypeNode;
  /** Names for an enum's values, which become properties of the exported value. */
  namedValues?: (Commented & { name: string; value: Literal })[];
}

export type Declaration = ClassNode | AliasNode;

export const scalarType = (scalar: Scalar): TypeNode => ({ kind: 'scalar', scalar });

export const UNKNOWN = scalarType(SCALARS.unknown);

export const withoutNull = (type: TypeNode) => (type.kind === 'nullable' ? type.of : type);

export const nullableNode = (type: TypeNode): TypeNode =>
  type === UNKNOWN || type.kind === 'nullable' ? type : { kind: 'nullable', of: type };

/** Too long to be written out, twice, at each field that has it. */
export function isBulky(type: EnumNode | TaggedNode): boolean {
  return type.kind === 'enum' ? type.values.join("', '").length > 50 : type.cases.length > 3;
}

/** The declarations that a type names. */
export function declarationsIn(type: TypeNode): Declaration[] {
  if (type.kind === 'class' || type.kind === 'alias') return [type];
  if (type.kind === 'tagged') {
    return [
      ...type.cases.flatMap(([, target]) => declarationsIn(target)),
      ...(type.fallback ? [type.fallback] : []),
    ];
  }
  if ('members' in type) return type.members.flatMap(declarationsIn);
  return 'of' in type ? declarationsIn(type.of) : [];
}

export function dependenciesOf(declaration: Declaration): Declaration[] {
  if (declaration.kind === 'alias') return declarationsIn(declaration.type);
  const { base, fields } = declaration;
  return [...(base ? [base] : []), ...fields.flatMap(({ type }) => declarationsIn(type))];
}
