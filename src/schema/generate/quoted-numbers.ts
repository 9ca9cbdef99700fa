import type { Schema } from '../json-schema/schema-index.js';
import { type AliasNode, scalarType } from '../source/nodes.js';
import { INT_OR_DIGITS, NUMBER_OR_DIGITS } from '../source/scalars.js';
import { Types } from './json-types.js';

// .NET reads a number from a string too, and describes that as `type: [integer, string]` with a pattern.

/** What such a pattern is made of: digits, a point, an exponent, groups and quantifiers. */
const NUMERIC_SYNTAX =
  /^\^(?:-\?|\[[+-]{2}\]\?)?(?:\\[d.]|\[(?:[01]-9|eE|[+-]{2})\]|\(\?:|[0()|?*+])+\$$/;

/** True if the schemas take a number, or a string that must spell one. */
export function isQuotableNumber(all: Schema[], types: number): boolean {
  const others = types & ~(Types.number | Types.null);
  const isNumeric = ({ pattern }: Schema) => NUMERIC_SYNTAX.test(String(pattern));
  return others === Types.string && !!(types & Types.number) && all.some(isNumeric);
}

/** Declares the type of a number that may come in quotes. */
export const newQuotableNumber = (name: string, isWhole: boolean): AliasNode => ({
  kind: 'alias',
  name,
  type: scalarType(isWhole ? INT_OR_DIGITS : NUMBER_OR_DIGITS),
  comment: [`${isWhole ? 'An integer' : 'A number'}, which is also read from digits in quotes.`],
});
