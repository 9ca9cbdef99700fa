import { defineClass, t } from 'embody';
import { issuesOf, mapper } from '../support/mapper';

const coerce = { coerce: true };
const optional = (type) => ({ type, optional: true });

describe('an object of indexes, as a query parser gives for a long list', () => {
  const Item = defineClass('Item', { n: optional(t.int) });
  const indexed = Object.fromEntries(
    Array.from({ length: 25 }, (_, n) => [24 - n, { n: `${24 - n}` }]),
  );

  test('is the list, in order', () => {
    const items = mapper.fromJSON([Item], indexed, coerce);
    expect(items.map(({ n }) => n)).toEqual([...Array(25).keys()]);
    expect(mapper.fromJSON(t.set(t.int), { 30: '2', 21: '1' }, coerce)).toEqual(new Set([1, 2]));
    expect(mapper.fromJSON(t.tuple(t.int, String), { 0: '1', 1: 2 }, coerce)).toEqual([1, '2']);
  });

  test('is one element where that takes such keys, and an issue with no coercion', () => {
    expect(mapper.fromJSON([t.record(String)], { 0: 'a' }, coerce)).toEqual([{ 0: 'a' }]);
    expect(issuesOf(() => mapper.fromJSON([Item], indexed))).toEqual(['type at $']);
  });
});
