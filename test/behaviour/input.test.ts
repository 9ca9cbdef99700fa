import { Attr, DefinitionError, defineClass, Obj, t } from 'embody';
import { deepFreeze, errorOf, issuesOf, mapper } from '../support/mapper';

// Every case goes through every way in. Each way gives the field's value.
const WAYS: Record<string, (field: any, value: unknown) => unknown> = {
  fromJSON: (x, value) => mapper.fromJSON(defineClass('Box', { x }), { x: value }).x,
  parse: (x, value) => mapper.parse(defineClass('Box', { x }), JSON.stringify({ x: value })).x,
  create: (x, value) => mapper.create(defineClass('Box', { x }), { x: value }).x,
  patch: (x, value) => mapper.patch(new (defineClass('Box', { x }))(), { x: value }).x,
  assignment: (x, value) =>
    Object.assign(new (defineClass('Box', { x }, { checkWrites: true }))(), { x: value }).x,
  'lazy read': (x, value) =>
    mapper.fromJSON(defineClass('Box', { x: { ...x, lazy: true } }), { x: value }).x,
};

class Leaf {
  @Attr(t.int) n!: number;
}
const leaf = (n: number) => Object.assign(new Leaf(), { n });
const utc = (text: string) => new Date(`${text}Z`);
const NOT_NUMBERS = [
  '',
  ' ',
  '12px',
  '0x10',
  '1,5',
  '1,234',
  '1_000',
  'NaN',
  'Infinity',
  '1e',
  '.',
  '--1',
  '١',
  true,
  [],
  [1],
];

const COERCIONS: [string, any, [unknown, unknown][], unknown[]][] = [
  [
    'Number',
    Number,
    [
      ['12', 12],
      [' 12 ', 12],
      ['-1.5e3', -1500],
      ['+.5', 0.5],
      ['007', 7],
    ],
    [...NOT_NUMBERS, '9007199254740993', '1e999'],
  ],
  [
    'int',
    t.int,
    [
      ['12', 12],
      [' 12 ', 12],
      ['-1.5e3', -1500],
      ['2.0', 2],
    ],
    [...NOT_NUMBERS, '1.5', '1e-1', '9007199254740993', '1.00000000000000000001'],
  ],
  [
    'BigInt',
    BigInt,
    [
      [' 12 ', 12n],
      ['-1.5e3', -1500n],
      ['9.007199254740993e15', 9007199254740993n],
    ],
    [...NOT_NUMBERS, '1.5', '1e999999999'],
  ],
  [
    'Boolean',
    Boolean,
    [
      ...['true', 'YES', 'On', '1', 1].map((v) => [v, true]),
      ...['False', 'no', 'OFF', '0', 0].map((v) => [v, false]),
    ] as any,
    ['', 'y', 'truthy', 2, -1, null, [], ['true']],
  ],
  [
    'String',
    String,
    [
      [12.5, '12.5'],
      [false, 'false'],
    ],
    [{}, [], ['a'], null],
  ],
  [
    'Date',
    Date,
    [
      ['Sat, 20 Aug 2022 16:36:00 +0200', utc('2022-08-20T14:36')],
      ['Sat, 20 Aug 2022 16:36 -0500 (CDT)', utc('2022-08-20T21:36')],
      ['20 Aug 2022 16:36:00 PDT', utc('2022-08-20T23:36')],
      ['Sat, 20 Aug 2022 16:36:00 GMT', utc('2022-08-20T16:36')],
      ['Saturday, 20-Aug-22 16:36:00 GMT', utc('2022-08-20T16:36')],
      ['Sat Aug  6 16:36:00 2022', utc('2022-08-06T16:36')],
      ['Sun Aug 31 00:29:15 +0000 2014', utc('2014-08-31T00:29:15')],
      ['Sat Aug 20 2022 16:36:00 GMT+0100 (British Summer Time)', utc('2022-08-20T15:36')],
      ['2022/08/20', utc('2022-08-20')],
      ['2022/8/2 9:05', utc('2022-08-02T09:05')],
      ['20 Aug 2022', utc('2022-08-20')],
      ['August 20, 2022', utc('2022-08-20')],
      [' 2022-08-20 ', utc('2022-08-20')],
    ],
    [
      '03/04/2022',
      '3.4.22',
      '30 Feb 2022',
      'Mon, 20 Aug 2022',
      '20 Aug 22',
      '20 Augx 2022',
      '2022/13/01',
      '20 Aug 2022 4:36 PM',
      '20 Aug 2022 16:36 CET',
      1661013360,
      '1661013360',
      '',
    ],
  ],
  [
    'a date with a unit',
    t.date({ format: 'unix' }),
    [['1661013360', utc('2022-08-20T16:36')]],
    ['soon', true],
  ],
  [
    'array',
    [t.int],
    [
      [null, []],
      [1, [1]],
      ['1', [1]],
    ],
    ['x', {}],
  ],
  [
    'set',
    t.set(String),
    [
      [null, new Set()],
      ['a', new Set(['a'])],
    ],
    [{}],
  ],
  [
    'record',
    t.record(t.int),
    [
      [null, {}],
      [[], {}],
    ],
    [[1], 1],
  ],
  [
    'map',
    t.map(t.int),
    [
      [null, new Map()],
      [[], new Map()],
    ],
    [[1], ''],
  ],
  [
    'enum',
    t.enum(['red', 'Blue', 'BLUE', 1]),
    [
      ['RED', 'red'],
      ['1', 1],
    ],
    ['blue', 'green', '2'],
  ],
];

describe.each(Object.entries(WAYS))('through %s', (way, take) => {
  const refusal = (field, value) => errorOf(() => take(field, value));

  describe.each(COERCIONS)('standard coercions to %s', (_, type, taken, refused) => {
    test('take what is clear, once switched on', () => {
      for (const [value, result] of taken) {
        expect(take({ type, coerce: true }, value)).toStrictEqual(result);
        expect(refusal({ type }, value).message).toContain('add @Coerce');
      }
    });

    test('never guess', () => {
      for (const value of refused) {
        expect(refusal({ type, coerce: true }, value).issues).toMatchObject([
          { code: 'type', path: ['x'] },
        ]);
      }
    });
  });

  test('an ambiguous date is called that', () => {
    expect(refusal({ type: Date, coerce: true }, '03/04/2022').message).toContain('ambiguous');
  });

  test('a blank is absent or null, unless it is a string', () => {
    const coerce = true;
    for (const type of [Number, Boolean, Date, URL, BigInt, Leaf, [t.int], t.enum(['a'])]) {
      expect(take({ type, coerce, optional: true, nullable: true }, '')).toBeUndefined();
      expect(take({ type, coerce, nullable: true }, '')).toBeNull();
      expect(take({ type, coerce, optional: true }, null)).toBeUndefined();
      expect(take({ type, coerce, optional: true, nullable: true }, null)).toBeNull();
      expect(refusal({ type, optional: true }, '').message).toContain('add @Coerce');
    }
    expect(take({ type: String, coerce, optional: true, nullable: true }, '')).toBe('');
    expect(take({ type: t.int, coerce, default: 7 }, '')).toBe(7);
  });

  test('null is no optional value, except in a patch', () => {
    const run = () => take({ type: String, optional: true }, null);
    if (way === 'patch') expect(run()).toBeUndefined();
    else expect(issuesOf(run)).toEqual(['type at $.x']);
  });

  test('an impossible date is an issue', () => {
    for (const text of [
      '2023-02-30',
      '2023-02-29',
      '2023-13-01',
      '2023-00-10',
      '2023-01-00',
      '2023-01-01T24:00',
      '2023-01-01T00:60',
      '2023-01-01T00:00+24:00',
      '2023',
      '1',
      'nope',
    ]) {
      for (const coerce of [false, true])
        expect(refusal({ type: Date, coerce }, text).issues[0].code).toBe('type');
    }
  });

  test('an array is no object', () => {
    for (const value of [[], [{ n: 1 }]]) {
      expect(issuesOf(() => take({ type: Leaf, coerce: true }, value))).toEqual(['type at $.x']);
    }
  });

  test('maps of maps hold instances at every depth', () => {
    const type = t.map(t.map(t.set(Leaf)));
    const result = new Map([['a', new Map([['b', new Set([leaf(1)])]])]]);
    expect(take({ type }, { a: { b: [{ n: 1 }] } })).toStrictEqual(result);
    if (way !== 'parse')
      expect(take({ type }, new Map([['a', new Map([['b', new Set([{ n: 1 }])]])]]))).toStrictEqual(
        result,
      );
  });

  test('frozen tagged objects inflate twice alike, and an unknown tag lists the known ones', () => {
    const type = [t.tagged('kind', { a: Leaf, b: defineClass('B', {}) })];
    const input = deepFreeze([{ kind: 'a', n: 1 }]);
    expect([take({ type }, input), take({ type }, input)]).toStrictEqual([[leaf(1)], [leaf(1)]]);
    expect(refusal({ type }, [{ kind: 'c' }]).issues).toEqual([
      { path: ['x', 0, 'kind'], code: 'unknown_tag', message: 'expected one of "a", "b", got "c"' },
    ]);
  });

  test('two tags for one class stay with their instances', () => {
    const Key = defineClass('Key', { kind: String });
    const type = [t.tagged('kind', { up: Key, down: Key })];
    const input = [{ kind: 'down' }, { kind: 'up' }];
    expect(mapper.toJSON(take({ type }, input), { type })).toEqual(input);
  });

  test('keys that Object.prototype has are plain data', () => {
    const keys = ['constructor', 'toString', 'hasOwnProperty', '__proto__'];
    const data = Object.fromEntries(keys.map((key) => [key, { n: 1 }]));
    const fields = (options) =>
      Object.fromEntries(keys.map((key) => [key, { type: Leaf, optional: true, ...options }]));
    const types = [
      defineClass('Fields', fields({})),
      defineClass('Managed', fields({ lazy: true })),
      defineClass('Kept', {}, { unknownKeys: 'keep' }),
      t.record(Leaf),
      t.map(Leaf),
      t.unknown,
    ];
    for (const type of types) {
      for (const input of [data, {}]) {
        const value = take({ type }, input);
        expect(value).not.toHaveProperty('n');
        expect(mapper.stringify(value, { type })).toBe(JSON.stringify(input));
      }
    }
    expect({}).not.toHaveProperty('n');
  });

  test('a bad value under a renamed key has the JSON key in its path', () => {
    const Inner = defineClass('Inner', { picId: { type: t.int, name: 'picid' } });
    const key = way === 'create' ? 'picId' : 'picid';
    expect(refusal({ type: Inner }, { [key]: 'x' }).message).toBe(
      `$.x.${key}: expected an integer, got "x"`,
    );
  });

  test('a coercion that throws is an issue with path and cause', () => {
    const cause = new Error('no');
    const via = () => {
      throw cause;
    };
    expect(refusal({ type: [t.coerce(Leaf, String, via)] }, ['a']).issues).toEqual([
      { path: ['x', 0], code: 'coercion', message: 'no', cause },
    ]);
  });

  if (way === 'parse') return;

  test('a URL, Date or codec value is kept as it is', () => {
    const Pattern = t.codec(String, {
      is: (v) => v instanceof RegExp,
      inflate: (s) => new RegExp(s),
      deflate: (r) => r.source,
    });
    for (const [type, value] of [
      [URL, new URL('a:b')],
      [Date, new Date()],
      [Pattern, /a/],
    ]) {
      expect(take({ type }, value)).toBe(value);
    }
  });

  test('an object that contains itself is an issue, and one reached twice is not', () => {
    const Pair = defineClass('Pair', {
      a: { type: () => Pair, optional: true },
      b: { type: () => Pair, optional: true },
    });
    const loop: any = { a: {} };
    loop.a.b = loop.a.a = loop.a;
    for (const type of [Pair, t.unknown]) {
      expect(issuesOf(() => take({ type }, loop))).toEqual(['cycle at $.x.a.a']);
      const shared = {};
      expect(take({ type }, { a: shared, b: shared })).toEqual({ a: {}, b: {} });
    }
  });
});

test('an instance that contains itself is not written', () => {
  class Node {
    @Obj(t.set(() => Node)) next = new Set<Node>();
  }
  const node = new Node();
  node.next.add(node);
  expect(issuesOf(() => mapper.toJSON(node))).toEqual(['cycle at $.next.0']);
  expect(issuesOf(() => mapper.stringify([node]))).toEqual(['cycle at $.0.next.0']);
});

test('an initializer fills an absent key, but not through t.partial or patch', () => {
  class Font {
    @Attr(t.int) size = 16;
    @Attr(String, { optional: true }) family?: string;
  }
  expect(mapper.toJSON(mapper.fromJSON(Font, {}))).toStrictEqual({ size: 16 });
  expect(mapper.fromJSON(t.partial(Font), {})).toStrictEqual({});
  expect(mapper.patch(mapper.create(Font, { size: 9 }), {}).size).toBe(9);
});

test('undecorated members are never written, read or called', () => {
  class Twig extends Leaf {
    extra = 1;
    action = jest.fn();
  }
  const twig = mapper.fromJSON(Twig, { n: 1, extra: 2, action: 3 });
  expect([twig.extra, mapper.toJSON(twig)]).toEqual([1, { n: 1 }]);
  expect(twig.action).not.toHaveBeenCalled();
});

test('a class that an import cycle left undefined is called that', () => {
  const Owner = defineClass('Owner', { pets: [undefined] as any });
  expect(() => mapper.fromJSON(Owner, {})).toThrow(DefinitionError);
  expect(() => mapper.fromJSON(Owner, {})).toThrow(/import cycle.*\(\) =>/);
});

test('a missing key that is there in another spelling is pointed out', () => {
  const Row = defineClass('Row', { userId: t.int });
  expect(errorOf(() => mapper.fromJSON(Row, { user_id: 1 })).message).toBe(
    `$.userId: expected an integer, but the key is missing; there is "user_id", so set naming: 'snake_case'`,
  );
  expect(errorOf(() => mapper.fromJSON(Row, { USERID: 1 })).message).toMatch(/"USERID".*naming/);
});
