import { Attr, t } from 'embody';
import { errorOf } from '../support/mapper';
import { WAYS } from '../support/ways-in';

class Leaf {
  @Attr(t.int) n!: number;
}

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

describe.each(Object.entries(WAYS))('through %s', (_way, take) => {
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

  test('empty bytes are no blank', () => {
    for (const options of [{ optional: true }, { nullable: true }])
      expect(take({ type: Uint8Array, coerce: true, ...options }, '')).toEqual(new Uint8Array());
  });
});
