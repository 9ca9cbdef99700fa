import { isNearMiss } from '../../catalog/check-options.js';
import { quote } from '../../support/excerpt.js';
import type { TypeLike } from '../../types/public.js';
import * as t from '../../types/t.js';

export const SCALARS = new Map<string, TypeLike>([
  ['string', String],
  ['number', Number],
  ['int', t.int],
  ['boolean', Boolean],
  ['bigint', BigInt],
  ['date', Date],
  ['url', URL],
  ['unknown', t.unknown],
]);

/** A schema may have a class of one of these names, which then comes first. */
const UNRESERVED = new Map<string, TypeLike>([
  ['decimal', t.decimal()],
  ['day', t.day],
]);

export type ClassFinder = (name: string) => TypeLike | undefined;

const MAX_LISTS = 32;

/** Reads `name`, any number of `[]`, and perhaps a `?`. Gives a string for what it cannot read. */
export function parseType(
  text: string,
  classNamed: ClassFinder,
): { type: TypeLike; optional: boolean } | string {
  const at = text.search(/[[\]?]|$/);
  const name = text.slice(0, at).trim();
  const marks = text.slice(at).replace(/\s/g, '');
  const optional = marks.endsWith('?');
  const lists = (marks.length - +optional) / 2;
  if (!name || lists > MAX_LISTS || !/^(\[\])*\??$/.test(marks)) {
    return `${quote(text)} is not a type. Write a name, then [] for a list, then ? if it is optional`;
  }
  let type = SCALARS.get(name) ?? classNamed(name) ?? UNRESERVED.get(name);
  if (!type) {
    const near = [...UNRESERVED.keys()].filter((other) => isNearMiss(name, other));
    return `there is no type ${quote(name)}. Write a class of this schema, or one of ${[...SCALARS.keys(), ...near].join(', ')}`;
  }
  for (let count = 0; count < lists; count++) type = [type];
  return { type, optional };
}
