import { Attr, defineClass, t } from 'embody';
import { deepFreeze, errorOf, issuesOf, mapper } from '../support/mapper';

class Icon {
  @Attr(URL) url!: URL;
}
enum Level {
  Low,
  High = 5,
}
enum Colour {
  Red = 'red',
  Green = 'green',
}
const icon = (url: string) => Object.assign(new Icon(), { url: new URL(url) });
const instant = new Date(Date.UTC(2022, 7, 20, 16, 36));
const Cents = t.codec(String, {
  is: (value) => typeof value === 'bigint',
  inflate: (text) => BigInt(text.replace('.', '')),
  deflate: (cents) => String(cents).replace(/..$/, '.$&'),
});

const inflate = (type, value) => mapper.fromJSON(t.tuple(type), [value])[0];

describe.each<[string, any, unknown, unknown, unknown[]]>([
  ['String', String, 'a', 'a', [1, null, {}]],
  ['Number', Number, 1.5, 1.5, ['1', NaN, Infinity, 1n]],
  ['Boolean', Boolean, false, false, ['false', 0]],
  ['int', t.int, -3, -3, [1.5, 2 ** 53, '1']],
  ['BigInt', BigInt, '9007199254740993', 9007199254740993n, [1.5, 2 ** 53, '1.0', '', ' 1']],
  ['bare bigint', t.bigint({ wire: 'number' }), 12, 12n, ['x']],
  ['Date', Date, '2022-08-20T16:36:00.000Z', instant, [0, 'nope', new Date(NaN)]],
  ['date', t.date({ format: 'date' }), '2022-08-20', new Date('2022-08-20Z'), ['2022-8-20']],
  ['sql', t.date({ format: 'sql' }), '2022-08-20 16:36:00', instant, ['0000-00-00 00:00:00']],
  ['unix', t.date({ format: 'unix' }), 1661013360, instant, ['1661013360', 1e20]],
  ['unix-ms', t.date({ format: 'unix-ms' }), 1661013360000, instant, ['2022-08-20']],
  ['URL', URL, 'https://example.com/a?b', new URL('https://example.com/a?b'), ['/a', 1]],
  ['Uint8Array', Uint8Array, 'AP8+', new Uint8Array([0, 255, 62]), ['!', 'A', [0]]],
  ['a class', Icon, { url: 'a:b' }, icon('a:b'), [[], [{ url: 'a:b' }], null, new Date(0)]],
  ['a thunk', () => Icon, { url: 'a:b' }, icon('a:b'), [1]],
  ['[T]', [Icon], [{ url: 'a:b' }], [icon('a:b')], [{}, null, [1], [undefined]]],
  ['array', t.array([t.int]), [[1], []], [[1], []], [[1]]],
  ['set', t.set(t.int), [1, 2], new Set([1, 2]), [1, ['a']]],
  ['tuple', t.tuple(String, BigInt), ['a', '1'], ['a', 1n], [['a'], ['a', '1', 2], [1, 1]]],
  ['record', t.record(BigInt), { a: '1' }, { a: 1n }, [[], { a: 'x' }]],
  ['map', t.map(Icon), { a: { url: 'a:b' } }, new Map([['a', icon('a:b')]]), [new Map([[1, {}]])]],
  ['a numeric enum', t.enum(Level), 5, Level.High, ['High', 1, '5']],
  ['a string enum', t.enum(Colour), 'red', Colour.Red, ['Red']],
  ['a list of values', t.enum(['a', 1, null]), null, null, ['b', '1']],
  ['literal', t.literal(true), true, true, [false]],
  ['nullable', t.nullable(URL), null, null, [undefined, 1]],
  ['union', t.union(t.int, Date), '2022-08-20T16:36:00.000Z', instant, [true, 'x']],
  ['unknown', t.unknown, { a: [null] }, { a: [null] }, []],
  ['refine', t.refine(t.int, (n) => n > 0, 'a positive integer'), 1, 1, [0, 'a']],
  ['codec', Cents, '12.50', 1250n, [12.5, 'x']],
])('%s', (_, type, json, value, refused) => {
  const Holder = defineClass('Holder', { field: type });

  test('goes in and out at the root of a call', () => {
    expect(mapper.parse(type, JSON.stringify(json))).toStrictEqual(value);
    expect(mapper.toJSON(value, { type })).toStrictEqual(json);
  });

  test('goes in and out as a field', () => {
    const holder = mapper.fromJSON(Holder, deepFreeze({ field: json }));
    expect(holder.field).toStrictEqual(value);
    expect(mapper.toJSON(holder)).toStrictEqual({ field: json });
  });

  test('keeps a finished value, and refuses what is not of the type', () => {
    expect(inflate(type, value)).toStrictEqual(value);
    for (const bad of refused) {
      expect(errorOf(() => inflate(type, bad)).issues[0].path[0]).toBe(0);
      expect(errorOf(() => mapper.fromJSON(Holder, { field: bad })).issues[0].path[0]).toBe(
        'field',
      );
    }
  });
});

test('containers are copied, and unknown values are not', () => {
  const input = { list: [1], record: { a: 1 }, anything: { b: [2] } };
  const Box = defineClass('Box', { list: [Number], record: t.record(Number), anything: t.unknown });
  const box = mapper.fromJSON(Box, input);
  const json: any = mapper.toJSON(box);
  expect([box.list === input.list, box.record === input.record, json.list === box.list]).toEqual([
    false,
    false,
    false,
  ]);
  expect(box.anything).toBe(input.anything);
  expect(json.anything).toBe(input.anything);
});

test('a value of the wrong type is not written', () => {
  const Box = defineClass('Box', { size: Number, when: [Date] });
  const box = Object.assign(new Box(), { size: NaN, when: [new Date(NaN)] });
  expect(issuesOf(() => mapper.toJSON(box))).toEqual(['type at $.size', 'type at $.when.0']);
});

test('a function that returns a class is a generic', () => {
  const PageOf = (T) => defineClass('Page', { items: [T], total: t.int });
  const page = mapper.fromJSON(PageOf(Icon), { items: [{ url: 'a:b' }], total: 1 });
  expect(page.items).toStrictEqual([icon('a:b')]);
});

test('a type may contain itself', () => {
  const Nested = t.union(BigInt, [() => Nested]);
  expect(mapper.fromJSON(Nested, ['1', [[2]]])).toEqual([1n, [[2n]]]);
  expect(mapper.toJSON([1n, [[2n]]], { type: Nested })).toEqual(['1', [['2']]]);
  expect(issuesOf(() => mapper.fromJSON(Nested, [[true]]))).toEqual(['type at $.0.0']);
});
