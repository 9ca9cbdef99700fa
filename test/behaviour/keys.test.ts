import { Attr, Coerce, DefinitionError, defineClass, Lazy, t } from 'embody';
import { errorOf, issuesOf, mapper } from '../support/mapper';

enum Level {
  Unknown,
  High = 5,
}

describe('keys with a type', () => {
  const Code = t.codec(String, {
    is: (value) => value instanceof RegExp,
    inflate: (text) => new RegExp(text),
    deflate: (pattern) => pattern.source,
  });

  test.each<[string, any, string, unknown]>([
    ['an integer', t.int, '-12', -12],
    ['a number', Number, '1e-7', 1e-7],
    ['a boolean', Boolean, 'false', false],
    ['a bigint', BigInt, '9007199254740993', 9007199254740993n],
    ['a numeric enum', t.enum(Level), '5', Level.High],
    ['a mixed enum', t.enum(['a', 1]), '1', 1],
    ['a string of digits', String, '1', '1'],
    ['a name that objects use', String, '__proto__', '__proto__'],
    ['a date', t.date({ format: 'date' }), '2024-02-29', new Date('2024-02-29Z')],
    ['a date in seconds', t.date({ format: 'unix' }), '60', new Date(60_000)],
    ['a codec', Code, 'a+', /a+/],
  ])('%s', (_, key, text, value) => {
    const type = t.map(key, t.int);
    const json = { [text]: 1 };
    const map = mapper.fromJSON(type, json);
    expect([...map]).toEqual([[value, 1]]);
    expect(mapper.stringify(map, { type })).toBe(JSON.stringify(json));
    expect(mapper.fromJSON(type, map)).toEqual(map);
  });

  test('a wrong key is told from a wrong value', () => {
    const read = () => mapper.fromJSON(t.record(t.int, String), { 1: 2, x: 'a', 1.5: 'a' });
    expect(errorOf(read).issues.map(({ message }) => message)).toEqual([
      'expected a string, got 2; add @Coerce to convert it',
      'invalid key: expected an integer, got "x"',
      'invalid key: expected an integer, got 1.5',
    ]);
    const long = { '9007199254740993': 1 };
    expect(issuesOf(() => mapper.fromJSON(t.map(Number, t.int), long))).toHaveLength(1);
  });

  test('two keys that mean the same are an issue, in and out', () => {
    const days = { '2024-01-01': 1, '2024-01-01T00:00Z': 2 };
    expect(errorOf(() => mapper.fromJSON(t.map(Date, t.int), days)).message).toBe(
      '$["2024-01-01T00:00Z"]: this key means the same as "2024-01-01"',
    );
    const twins = new Map([1, 2].map((hour) => [new Date(hour * 3_600_000), hour]));
    const type = t.map(t.date({ format: 'date' }), t.int);
    expect(issuesOf(() => mapper.toJSON(twins, { type }))).toEqual(['constraint at $.1970-01-01']);
  });

  test('keys are checked on the way out', () => {
    const type = t.record(t.enum(['a', 2]), t.int);
    expect(mapper.toJSON({ a: 1, 2: 2 }, { type })).toEqual({ a: 1, 2: 2 });
    expect(issuesOf(() => mapper.toJSON({ b: 1 }, { type }))).toEqual(['type at $.b']);
    const map = new Map([['1', 1]]);
    expect(issuesOf(() => mapper.toJSON(map, { type: t.map(t.int, t.int) }))).toEqual([
      'type at $.1',
    ]);
  });

  test('they are coerced, lazy and patched as other fields are', () => {
    class Seat {
      @Attr(String) name!: string;
      @Attr(String, { output: false }) pin = '';
    }
    class Plane {
      @Lazy @Attr(t.map(t.int, Seat)) seats!: Map<number, Seat>;
      @Coerce(t.record(t.enum(['front']), t.int)) doors!: { front?: number };
    }
    const seats = { 1: { name: 'a', pin: 'p' }, 2: { name: 'b' } };
    const plane = mapper.fromJSON(Plane, { seats, doors: { FRONT: '2' } });
    const first = plane.seats.get(1);
    mapper.patch(plane, { seats: { 1: { name: 'c' }, 2: null, 3: { name: 'd' } } });
    expect(plane.seats.get(1)).toBe(first);
    expect(mapper.toJSON(plane)).toEqual({
      seats: { 1: { name: 'c' }, 3: { name: 'd' } },
      doors: { front: 2 },
    });
  });

  test('a patch finds a key by what it means', () => {
    const Log = defineClass('Log', { days: t.map(Date, t.record(t.int, String)) });
    const log = mapper.fromJSON(Log, {
      days: { '2024-01-01': { 1: 'a', 2: 'b' }, '2024-01-02': {} },
    });
    mapper.patch(log, { days: { '2024-01-01T00:00Z': { '01': null, '02': 'c', 3: 'd' } } });
    expect([...log.days]).toEqual([
      [new Date('2024-01-01Z'), { 2: 'c', 3: 'd' }],
      [new Date('2024-01-02Z'), {}],
    ]);
    const patch = (days) => () => mapper.patch(log, { days });
    expect(patch({ '2024-01-02': {}, '2024-01-02T00:00Z': {} })).toThrow('means the same');
    expect(issuesOf(patch({ never: {} }))).toEqual(['type at $.days.never']);
  });

  test('lossless keeps the spelling of keys beside one that is added', () => {
    const Log = defineClass('Log', { days: t.map(Date, Date) });
    const days = { '2024-01-01': '2024-02-01' };
    const log = mapper.fromJSON(Log, { days }, { lossless: true });
    log.days.set(new Date(0), new Date(0));
    const added = '1970-01-01T00:00:00.000Z';
    expect(mapper.toJSON(log)).toEqual({ days: { ...days, [added]: added } });
  });

  test('JSON Schema describes their text', () => {
    const namesOf = (key) => mapper.toJSONSchema(t.map(key, String)).propertyNames;
    expect(namesOf(t.enum(Level))).toEqual({ type: 'string', enum: ['0', '5'] });
    expect(namesOf(t.int)).toEqual({ type: 'string', pattern: '^-?\\d+$' });
    expect(namesOf(URL)).toEqual({ type: 'string', format: 'uri' });
  });
});

test.each([
  [10n ** 45n, `1${'0'.repeat(39)}…`],
  [Symbol('s'), 'Symbol(s)'],
  [{}, 'an object'],
  [null, 'null'],
])('a Map’s key that is not text is an issue, whose path is text: %p', (key, step) => {
  for (const type of [t.record(t.int), t.map(t.int)]) {
    const { issues } = errorOf(() => mapper.fromJSON(type, new Map([[key, 1]])));
    expect(issues).toMatchObject([{ code: 'type', path: [step] }]);
  }
});

test.each([
  ['the same text', [1, '1'], 'constraint'],
  ['objects', [{}, {}], 'constraint'],
  ['a symbol', [Symbol('s')], 'constraint'],
  ['no text', [Object.create(null)], 'coercion'],
])('a Map in an unknown value is not written if a key would be lost: %s', (_, keys, code) => {
  const Box = defineClass('Box', { value: t.unknown });
  const box = mapper.create(Box, { value: new Map(keys.map((key) => [key, 1])) });
  expect(issuesOf(() => mapper.toJSON(box))).toEqual([`${code} at $.value`]);
  expect(mapper.force(mapper.clone(box)).value).toHaveProperty('size', keys.length);
});

test('process.env is a record', () => {
  expect(mapper.fromJSON(t.record(String), process.env)).toEqual({ ...process.env });
  expect(mapper.fromJSON(t.map(String), process.env).get('PATH')).toBe(process.env.PATH);
});

test.each<[any, string]>([
  [t.map([String], String), 'it cannot be an array'],
  [t.map(t.nullable(String), String), 'it cannot be a string or null'],
  [t.map(defineClass('Key', { id: t.int }), String), 'it cannot be an object (Key)'],
  [t.map(String, undefined as never), 'import cycle'],
  [t.record(Date, String), 'Write t.map in place of t.record'],
])('a type that cannot work is refused (%#)', (type, message) => {
  expect(() => mapper.fromJSON(type, {})).toThrow(DefinitionError);
  expect(() => mapper.fromJSON(type, {})).toThrow(message);
});
