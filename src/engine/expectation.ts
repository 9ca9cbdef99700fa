import type { Expectation, Expected } from '../support/details.js';
import type { Converter, Kind } from './converter.js';

/** The parts of a converter that an issue needs in order to say what was expected. */
export type Wanted = Pick<Converter, 'kind' | 'expected' | 'parts' | 'values' | 'forwardsTo'>;

export const AN_OBJECT: Wanted = { kind: 'record', expected: 'an object' };

export const AN_ARRAY: Wanted = { kind: 'array', expected: 'an array' };

/** Describes the expected value as an object of the named class. */
export const anObjectOf = (className: string): Wanted => ({
  kind: 'class',
  expected: `an object (${className})`,
});

/**
 * The name that issues use for a kind, where that differs from the kind's own. Undefined means that
 * the type is described as its first part is.
 */
const EXPECTED_BY_KIND: Partial<Record<Kind, Expected | undefined>> = {
  int: 'integer', bigint: 'integer', tuple: 'array', record: 'object', class: 'object', partial: 'object',
  tagged: 'object', envelope: 'object', unknown: 'value', nullable: undefined, coerce: undefined, wrapper: undefined,
  transparent: undefined,
}; // prettier-ignore

/** Returns the details of an issue that say what a type expects: `expected`, `values` and so on. */
export function expectationOf({ kind, parts = [], values, forwardsTo }: Wanted): Expectation {
  if (forwardsTo) return expectationOf(forwardsTo());
  const expected = kind in EXPECTED_BY_KIND ? EXPECTED_BY_KIND[kind] : (kind as Expected);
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
