import type { Schema, SchemaIndex } from '../json-schema/schema-index.js';
import type { AliasNode, ClassNode, Declaration, TypeNode } from '../source/nodes.js';
import { keywordsIn } from './checks.js';
import type { JSONTypes } from './json-types.js';

/** Where a type is used. */
export interface Site {
  /** The declaration that it is part of. */
  owner: Declaration;
  /** What to add to the owner's name, for a declaration that is made here. */
  word: string;
  /** A class that is made here is shared only with sites of the same word, so that its name is right. */
  isOwn?: boolean;
  /** Gathers the keywords that the type does not check. */
  unchecked: Set<string>;
}

/** Schemas that a value must all fit, with a branch taken at some of their choices. */
export interface Constraints {
  schemas: Schema[];
  /** The `oneOf` and `anyOf` lists at which a branch is among `schemas`, or that are passed over. */
  settled: unknown[][];
}

/** How the values are typed that JavaScript has no one right type for. */
export interface Typing {
  /** How a `date-time` is typed. The default is `'date'`, an exact `Date`. `'text'` leaves it a string. */
  dates?: 'date' | 'text';
  /** How an integer that may be past 2^53 is typed. By default it is a number, or a bigint if it has to be. */
  int64?: 'number' | 'bigint';
}

/** What the parts of the generator ask of each other. */
export interface Context {
  readonly index: SchemaIndex;
  readonly types: JSONTypes;
  readonly typing: Typing;
  /** The classes are for a client, which leaves `readOnly` properties out of requests. */
  readonly isForClient: boolean;
  /** The type for a string that stands for a file, if it has one of its own. */
  fileType(all: Schema[]): TypeNode | undefined;
  /** The members of each `anyOf`, several of which may fit one value. */
  readonly overlapping: TypeNode[][];
  /** Is it no more than a reference to a named schema? */
  isNamed(constraints: Constraints): boolean;
  /** Undefined if no value can fit. */
  typeOf(constraints: Constraints, site: Site): TypeNode | undefined;
  /** The class for the objects that fit, whatever choices are open. */
  classOf(constraints: Constraints, site: Site): ClassNode;
  /** The type of an integer that may be past 2^53, which a module declares once. */
  longInteger(): AliasNode;
  /** The type of a number that may come in quotes, which a module declares once. */
  quotableNumber(isWhole: boolean): AliasNode;
  /** The schemas that a class was made from, with all their conjuncts. */
  schemasOf(classNode: ClassNode): Schema[];
}

/** No type refuses every value. */
export const NOTHING_FITS = 'a schema that nothing fits';

export const constraintsOf = (schemas: Schema[]): Constraints => ({ schemas, settled: [] });

/** Notes those of `keywords` that any of `schemas` has. */
export function leaveUnchecked(
  schemas: Schema[],
  keywords: string[],
  unchecked: Set<string>,
): void {
  for (const [keyword] of keywordsIn(schemas, keywords)) unchecked.add(keyword);
}
