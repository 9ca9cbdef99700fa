import type { Expectation, Expected } from '../support/details.js';
import type { Converter, Kind } from './converter.js';

/** A type, as far as an issue tells of it. */
export type Wanted = Pick<Converter, 'kind' | 'expected' | 'parts' | 'values' | 'forwardsTo'>;

export const AN_OBJECT: Wanted = { kind: 'record', expected: 'an object' };

export const AN_ARRAY: Wanted = { kind: 'array', expected: 'an array' };

export const anObjectOf = (className: string): Wanted => ({
  kind: 'class',
  expected: `an object (${className})`,
});

/** The kinds whose names are not those that issues use. Undefined: its first part, if any, speaks for it. */
const RENAMED: Partial<Record<Kind, Expected | undefined>> = {
  int: 'integer', bigint: 'integer', tuple: 'array', record: 'object', class: 'object', partial: 'object',
  tagged: 'object', envelope: 'object', unknown: 'value', nullable: undefined, coerce: undefined, wrapper: undefined,
  transparent: undefined,
}; // prettier-ignore

export function expectationOf({ kind, parts = [], values, forwardsTo }: Wanted): Expectation {
  if (forwardsTo) return expectationOf(forwardsTo());
  const expected = kind in RENAMED ? RENAMED[kind] : (kind as Expected);
  if (!expected) return parts[0] ? expectationOf(parts[0]) : { expected: 'value' };
  if (values) return { expected, values: [...values] };
  if (kind === 'tuple') return { expected, length: parts.length };
  if (kind !== 'union') return { expected };
  const all = parts.map(expectationOf);
  const members = [...new Set(all.flatMap((each) => each.members ?? each.expected))];
  if (members.join() === 'enum')
    return { expected: 'enum', values: all.flatMap((each) => each.values!) };
  return members.length === 1 ? { expected: members[0]! } : { expected, members };
}
