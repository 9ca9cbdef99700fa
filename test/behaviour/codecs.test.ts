import { Attr, Coerce, defineClass, Lazy, PartialType, t } from 'embody';
import { issuesOf, mapper } from '../support/mapper';

// Its values are numbers, and so is its wire form.
const Euros = t.codec(t.int, {
  is: (value) => typeof value === 'number',
  inflate: (cents) => cents / 100,
  deflate: (euros: number) => Math.round(euros * 100),
});

class Price {
  @Attr(Euros) v!: number;
  @Lazy @Attr(Euros, { default: 5 }) later!: number;
  @Coerce(String, Number) @Attr(Euros) typed = 1;
  @Attr(t.record([Euros]), { default: { a: [2] } }) more!: Record<string, number[]>;
}

const json = { v: 1999, later: 250, typed: 300, more: { a: [100], b: [200] } };
const values = { v: 19.99, later: 2.5, typed: 3, more: { a: [1], b: [2] } };

test('input in the wire’s form is inflated, although `is` would pass it', () => {
  const price = mapper.parse(Price, JSON.stringify(json));
  expect({ ...price }).toEqual(values);
  expect(mapper.toJSON(price)).toEqual(json);
  expect(mapper.fromJSON(Price, json, { force: true }).later).toBe(2.5);
  expect(mapper.fromForm(Price, new URLSearchParams('v=1999')).v).toBe(19.99);
  expect(mapper.fromJSON(t.union(String, Euros), 150)).toBe(1.5);
});

test('and is checked', () => {
  expect(issuesOf(() => mapper.fromJSON(Price, { v: 19.99 }))).toEqual(['type at $.v']);
});

test('the program’s own values are kept', () => {
  const price = mapper.fromJSON(Price, { v: 100 });
  expect({ ...price }).toEqual({ v: 1, later: 5, typed: 1, more: { a: [2] } });
  price.later = price.typed = 7;
  expect([price.later, price.typed]).toEqual([7, 7]);
  expect(mapper.fromJSON(Price, { v: 1, typed: '4' }).typed).toBe(4);
  expect({ ...mapper.create(Price, values) }).toEqual(values);
  expect(mapper.clone(price, { v: 3 }).v).toBe(3);
  expect(mapper.patch(price, mapper.fromJSON(PartialType(Price), { v: 900 })).v).toBe(9);
});

test('a patch inflates what it brings, and not what it leaves', () => {
  const price = mapper.patch(mapper.fromJSON(Price, json), { v: 500, more: { b: [700] } });
  expect([price.v, price.more]).toEqual([5, { a: [1], b: [7] }]);

  const Part = defineClass('Part', { firstName: String }, { naming: 'snake_case' });
  const Parts = defineClass('Parts', { all: t.record(t.partial(Part)) });
  const parts = mapper.fromJSON(Parts, { all: { a: { first_name: 'x' } } });
  mapper.patch(parts, { all: { b: { first_name: 'y' } } });
  expect(parts.all).toEqual({ a: { firstName: 'x' }, b: { firstName: 'y' } });
});

test('a union writes a value with the first codec whose test accepts it', () => {
  const measure = (unit, is) =>
    t.codec(String, {
      is,
      inflate: (text) => new Map([[unit, parseFloat(text)]]),
      deflate: (value: any) => `${[...value.values()]} ${unit}`,
    });
  const written = (is) =>
    mapper.toJSON(new Map([['lb', 2]]), {
      type: t.union(measure('kg', is('kg')), measure('lb', is('lb'))),
    });
  expect(written((unit) => (value) => value instanceof Map && value.has(unit))).toBe('2 lb');
  expect(written(() => (value) => value instanceof Map)).toBe('2 kg');
});
