import type { namings } from '../../support/naming.js';
import { type Scalar, SCALARS } from './scalars.js';

// What `embody infer` and `embody generate` decide, and the printer turns into source.

export type Literal = string | number | boolean;

export type TypeModel =
  | Declaration
  | { kind: 'scalar'; scalar: Scalar }
  | { kind: 'array' | 'record' | 'nullable'; of: TypeModel }
  | { kind: 'checked'; of: TypeModel; checks: Check[] }
  | { kind: 'tuple' | 'union'; members: TypeModel[] }
  | EnumModel
  | TaggedModel;

export interface EnumModel {
  kind: 'enum';
  values: (Literal | null)[];
  /** Any other string is taken too. */
  open?: boolean;
}

export interface TaggedModel {
  kind: 'tagged';
  key: string;
  cases: [tag: Literal, target: ClassModel][];
  fallback?: ClassModel;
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

export interface FieldModel extends Commented {
  key: string;
  type: TypeModel;
  options: { name?: string; optional?: true; nullable?: true; secret?: true; rest?: true };
  /** It narrows a field of the base class. */
  overrides?: boolean;
}

export interface ClassModel extends Commented {
  kind: 'class';
  name: string;
  base?: ClassModel;
  options: { naming?: keyof typeof namings; unknownKeys?: 'error' };
  fields: FieldModel[];
}

/** A type that is exported as a value and as a TypeScript type, under one name. */
export interface AliasModel extends Commented {
  kind: 'alias';
  name: string;
  type: TypeModel;
}

export type Declaration = ClassModel | AliasModel;

export const scalarType = (scalar: Scalar): TypeModel => ({ kind: 'scalar', scalar });

export const UNKNOWN = scalarType(SCALARS.unknown);

export const withoutNull = (type: TypeModel) => (type.kind === 'nullable' ? type.of : type);

export const orNull = (type: TypeModel): TypeModel =>
  type === UNKNOWN || type.kind === 'nullable' ? type : { kind: 'nullable', of: type };

/** Too long to be written out, twice, at each field that has it. */
export function isBulky(type: EnumModel | TaggedModel): boolean {
  return type.kind === 'enum' ? type.values.join("', '").length > 50 : type.cases.length > 3;
}

/** The declarations that a type names. */
export function declarationsIn(type: TypeModel): Declaration[] {
  if (type.kind === 'class' || type.kind === 'alias') return [type];
  if (type.kind === 'tagged') {
    return [...type.cases.map(([, target]) => target), ...(type.fallback ? [type.fallback] : [])];
  }
  if ('members' in type) return type.members.flatMap(declarationsIn);
  return 'of' in type ? declarationsIn(type.of) : [];
}

export function dependenciesOf(declaration: Declaration): Declaration[] {
  if (declaration.kind === 'alias') return declarationsIn(declaration.type);
  const { base, fields } = declaration;
  return [...(base ? [base] : []), ...fields.flatMap(({ type }) => declarationsIn(type))];
}
