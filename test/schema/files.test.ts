import { execFileSync } from 'node:child_process';
import { DefinitionError, Mapper, MappingError } from 'embody';
import { loadClasses } from 'embody/schema';
import fc from 'fast-check';
import { SAVED_AS } from '../support/encodings';
import { runExample } from '../support/examples';
import { errorOf, issuesOf } from '../support/mapper';
import { seeded } from '../support/seeds';

const SCHOOL = `
student:
  name: string
  tags: string[]
  advisor: head_teacher?   # optional
  enrolled: { type: date, name: enrolled_at, lazy: true }
head_teacher:
  name: string
  pupils: Student[]?
`;

test('one program reads two schemas, and its members run commands', async () => {
  expect(await runExample('records')).toMatchSnapshot();
});

test('a member may be a decimal or a day, and may be described', () => {
  const { Bill } = loadClasses(`
bill:
  total: { type: decimal, description: With tax, example: '9.90', deprecated: true }
  due: day[]
`);
  const json = { total: '12.50', due: ['2024-02-29'] };
  expect(Mapper.toJSON(Mapper.fromJSON(Bill, json))).toEqual(json);
  expect(issuesOf(() => Mapper.fromJSON(Bill, { total: 'x', due: ['2023-02-29'] }))).toEqual([
    'type at $.total',
    'type at $.due.0',
  ]);
  expect(Mapper.toJSONSchema(Bill).properties).toMatchObject({
    total: { description: 'With tax', examples: ['9.90'], deprecated: true },
  });
  expect(() => loadClasses('bill: { total: decimel }')).toThrow('unknown, decimal');
});

describe('a default keeps its digits', () => {
  const LONG = '1234567890.1234567890123';
  const WHOLE = '12345678901234567890123';

  test.each([
    ['decimal', LONG, LONG],
    ['decimal', WHOLE, WHOLE],
    ['decimal', '9007199254740993', '9007199254740993'],
    ['decimal', '12.50', '12.50'],
    ['decimal', '+.10000000000000000000001e1', '1.0000000000000000000001'],
    ['decimal', '1e3', '1000'],
    ['bigint', WHOLE, BigInt(WHOLE)],
    ['"decimal[]"', `[1, ${LONG}]`, ['1', LONG]],
    ['{ record: decimal }', `{ a: ${LONG} }`, { a: LONG }],
    ['{ union: [price, decimal] }', LONG, LONG],
    ['price', `{ net_sum: ${LONG}, rate: 0.50 }`, { net: LONG, rate: 0.5 }],
    ['number', LONG, Number(LONG)],
    ['unknown', WHOLE, Number(WHOLE)],
  ])('%s: %s', (type, text, expected) => {
    const { Bill } = loadClasses(`
bill:
  total: { type: ${type}, default: ${text} }
price:
  net: { type: decimal, name: net_sum }
  rate: number
`);
    expect(Mapper.fromJSON(Bill, {}).total).toEqual(expected);
  });

  test('in JSON, through an anchor, and in JSON Schema', () => {
    for (const source of [
      `{"bill": {"total": {"type": "decimal", "default": ${LONG}, "example": ${LONG}}}}`,
      `bill: { total: { type: decimal, default: &sum ${LONG}, example: *sum } }`,
    ])
      expect(Mapper.toJSONSchema(loadClasses(source).Bill).properties).toMatchObject({
        total: { default: LONG, examples: [LONG] },
      });
  });

  test('and each mistake is still reported once', () => {
    expect(() => loadClasses('bill:\n  a: { type: bigint, default: 1.50 }\n  b: strng')).toThrow(
      /^[^\n]*\n {2}- line 2, bill\.a\.default: expected an integer[^\n]*\n {2}- line 3[^\n]*$/,
    );
  });
});

test('a class that is named day is still that class', () => {
  const { Week, Day } = loadClasses('week: { first: day }\nday: { hours: int }');
  expect(Mapper.fromJSON(Week, { first: { hours: 8 } }).first).toBeInstanceOf(Day);
});

test('classes come by PascalCase name, and map like any other', () => {
  const classes = loadClasses(SCHOOL);
  expect(Object.keys(classes)).toEqual(['Student', 'HeadTeacher']);
  const json = {
    name: 'A',
    tags: [],
    advisor: { name: 'B' },
    enrolled_at: '2022-08-20T00:00:00.000Z',
  };
  const student = Mapper.fromJSON(classes.Student, json);
  expect(student.advisor).toBeInstanceOf(classes.HeadTeacher);
  expect(student.enrolled).toEqual(new Date('2022-08-20'));
  expect(JSON.parse(JSON.stringify(student))).toEqual(json);
  expect(
    issuesOf(() => Mapper.fromJSON(classes.Student, { tags: [1], enrolled_at: 'read later' })),
  ).toEqual(['missing at $.name', 'type at $.tags.0']);
});

test('YAML, JSON and an object give the same, with every scalar and option', () => {
  const row = {
    ...Object.fromEntries(
      'string number int boolean bigint date url unknown'.split(' ').map((type) => [type, type]),
    ),
    grid: 'int[][]',
    size: {
      type: 'int',
      default: 16,
      coerce: true,
      aliases: ['n'],
      nullable: true,
      readonly: true,
      meta: 1,
    },
    token: { type: 'string', optional: true, output: false },
  };
  const json = {
    string: '',
    number: 0.5,
    int: 1,
    boolean: true,
    bigint: '2',
    date: '2020-01-01',
    url: 'a:b',
    unknown: null,
    grid: [[1]],
    token: 't',
  };
  for (const source of [
    { row },
    JSON.stringify({ row }, null, '\t'),
    `row: ${JSON.stringify(row)}`,
  ]) {
    const { Row } = loadClasses(source);
    const made = Mapper.fromJSON(Row, json);
    expect({ ...made }).toEqual({
      ...json,
      bigint: 2n,
      date: new Date('2020-01-01'),
      url: new URL('a:b'),
      size: 16,
    });
    expect(Mapper.toJSON(made)).not.toHaveProperty('token');
    expect(Mapper.fromJSON(Row, { ...json, n: '3' }).size).toBe(3);
  }
});

test('anchors and merge keys share members', () => {
  const { B } = loadClasses('a: &base\n  id: int\nb:\n  <<: *base\n  name: string');
  expect(Mapper.describe(B).fields.map(({ key }) => key)).toEqual(['id', 'name']);
});

test('mistakes are reported together, with their lines', () => {
  const schema = `student:
  name: strng
  tags: string?[]
  size: { type: int, default: many, lazzy: true, optional: yes }
  nothing:
  untyped: { name: x }
  list: [string]
  constructor: string
  __proto__: string
  toJSON: string
  one: { type: int, name: same }
  two: { type: int, name: same }
  grade:
    - get: show | head
    - get: show
    - put: x
Student: {}
date: {}
empty:
`;
  expect(() => loadClasses(schema)).toThrow(DefinitionError);
  expect(() => loadClasses(schema)).toThrowErrorMatchingSnapshot();
  expect(() => loadClasses({ a: { b: 'c' } })).toThrow('- a.b: there is no type "c"');
  expect(() => loadClasses('school.yaml')).toThrowErrorMatchingSnapshot();
});

test('commands are refused unless allowed, and are neither fields nor run on loading', async () => {
  const schema = { row: { level: { type: 'int', get: [process.execPath, '-p', '6 * 7'] } } };
  expect(() => loadClasses(schema)).toThrow('row.level: it runs commands');
  const row: any = Mapper.fromJSON(loadClasses(schema, { commands: true }).Row, { level: 1 });
  expect(JSON.stringify(row)).toBe('{}');
  expect(await row.level()).toBe(42);
  await expect(row.level(1)).rejects.toThrow('$.level: the field is readonly');
  expect(() => loadClasses({ row: { then: { get: 'x' } } }, { commands: true })).toThrow('"then"');
});

test('awkward names stay text, and built-in ones may be JSON keys', () => {
  const key = '"`\'${x}\u2028\\';
  const classes = loadClasses({
    ['__proto__']: {
      [key]: 'int',
      maker: { type: 'int', name: 'constructor' },
      up: { type: 'int', name: '__proto__' },
    },
  });
  const text = `{${JSON.stringify(key)}:1,"constructor":2,"__proto__":3}`;
  expect(Mapper.stringify(Mapper.parse(classes.Proto, text))).toBe(text);
});

test.each(Object.entries(SAVED_AS))('a file saved as %s reads as the clean one', (_, save) => {
  const { Élève } = loadClasses(
    save('élève:\n  prénom: { type: string, default: 名前 }\n  âge: int?\n'),
  );
  expect(Mapper.toJSON(Mapper.fromJSON(Élève, {}))).toEqual({ prénom: '名前' });
});

test.each([
  [Buffer.from('élève: {}', 'latin1'), 'the bytes are not valid UTF-8'],
  [SAVED_AS['UTF-16LE with no mark']('a:\n  b: int\n').toString(), 'UTF-16 read as UTF-8'],
  ['a:\n\tb: int', 'line 2, column 1: Tabs are not allowed'],
  ['a:\n  b: int\n  b: url', 'line 3, column 3: Map keys must be unique'],
  ['a:\n  b: { type: int[] }', 'put quotes around text that has brackets'],
  ['a: {}\n---\nb: {}', 'line 2, column 1: Source contains multiple documents'],
  ['a: !!js/function x', 'line 1, column 4: Unresolved tag'],
  ['a: *none', 'Unresolved alias'],
  ['```yaml\na:\n  b: int\n```', 'remove the Markdown fence'],
  ['a:\n  b:\u00a0int\n  c: int', 'no-break space'],
])('unreadable text names its cause: %#', (source, cause) => {
  const error = errorOf(() => loadClasses(source));
  expect([error.issues[0].code, error.message]).toEqual(['syntax', expect.stringContaining(cause)]);
});

test('any type expression is read rightly or refused', () => {
  const piece = fc.constantFrom('int', 'row', '[]', '[]', '?', '[', ']', ' ', '|', '__proto__');
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 5 }), (pieces) => {
      const text = pieces.join('');
      const load = () => Mapper.describe(loadClasses({ row: { x: text } }).Row).fields[0];
      const [, name, lists, mark] =
        /^(int|row)((?:\[\])*)(\??)$/.exec(text.replaceAll(' ', '')) ?? [];
      if (!name) return expect(load).toThrow(/row\.x: (".*" is not a type|there is no type)/);
      const depth = (type) => (Array.isArray(type) ? 1 + depth(type[0]) : 0);
      expect([depth(load().type), load().optional]).toEqual([lists.length / 2, !!mark]);
    }),
    seeded(3, 2000),
  );
});

test('a damaged schema gives classes or one of our two errors', () => {
  const piece = fc.constantFrom(
    '',
    ':',
    '\n',
    ' ',
    '- ',
    '&a ',
    '*a',
    '{',
    '[',
    '"',
    '? ',
    '!',
    'null',
    '1',
    '\n  get: x',
  );
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.nat(SCHOOL.length), fc.nat(8), piece), { maxLength: 3 }),
      (edits) => {
        const text = edits.reduce(
          (all, [at, cut, add]) => all.slice(0, at) + add + all.slice(at + cut),
          SCHOOL,
        );
        try {
          Object.values(loadClasses(text)).forEach((each) => Mapper.describe(each));
        } catch (error) {
          if (!(error instanceof MappingError))
            expect(String(error)).toMatch(/^DefinitionError: The schema/);
        }
      },
    ),
    seeded(3, 1000),
  );
});

test('classes made, used and dropped are collected', () => {
  const args = ['--expose-gc', require.resolve('./collect.cjs'), '4000'];
  const printed = execFileSync(process.execPath, args, { encoding: 'utf8' });
  expect(JSON.parse(printed)).toEqual({ made: 4000, alive: 0 });
});

describe('types that are written as maps', () => {
  const load = (type: string, more = '') =>
    loadClasses(
      `owner:\n  held: { type: ${type}${more} }\ndot:\n  id: int\n  code: string?\nnone: {}`,
    );

  test.each([
    ['{ enum: [a, 1, null] }', 1, 'b'],
    ['{ enum: [a], open: true }', 'b', true],
    ['{ array: { enum: [a] } }', ['a'], ['b']],
    ['{ record: int, keys: { enum: [a] } }', { a: 1 }, { b: 1 }],
    ['{ map: "dot[]", keys: int }', { 1: [{ id: 1 }] }, { a: [] }],
    ['{ union: [int, dot] }', { id: 1 }, 'a'],
    ['{ tagged: { a: dot, b: none } }', { type: 'b' }, { type: 'c' }],
    [
      '{ tagged: [[1, dot]], tag: [m, k], content: data }',
      { m: { k: 1 }, data: { id: 1 } },
      { m: { k: 1 }, id: 1 },
    ],
    ['{ tagged: { a: none }, fallback: dot }', { type: 'c', id: 1 }, { type: 'c' }],
    ['{ keyed: { a: { tagged: { b: dot } } } }', { a: { type: 'b', id: 1 } }, { a: { id: 1 } }],
  ])('%s', (type, good, bad) => {
    const { Owner } = load(type);
    expect(Mapper.toJSON(Mapper.fromJSON(Owner, { held: good }))).toEqual({ held: good });
    expect(() => Mapper.fromJSON(Owner, { held: bad })).toThrow(MappingError);
  });

  test('rest, flatten and references', () => {
    expect(Mapper.fromJSON(load('{ record: int }', ', rest: true').Owner, { a: 1 }).held).toEqual({
      a: 1,
    });
    const { Owner, Dot } = load('{ keyed: { a: dot } }', ', flatten: true');
    expect(Mapper.fromJSON(Owner, { a: { id: 1 } }).held).toBeInstanceOf(Dot);
    const { Node } = loadClasses(
      'node:\n  code: string\n  next: { type: { ref: node, by: code } }',
    );
    const node = Mapper.fromJSON(Node, { code: 'a', next: 'a' });
    expect(node.next).toBe(node);
  });

  test.each([
    ['{ enums: [a] }', 'owner.held.type: a type that is a map needs one of enum, array'],
    ['{ enum: a }', 'owner.held.type.enum: expected an array'],
    ['{ enum: [] }', 'owner.held: t.enum and t.literal take'],
    ['{ record: int, key: int }', 'owner.held.type.key: there is no option'],
    ['{ keyed: { a: dott } }', 'owner.held.type.keyed.a: there is no type "dott"'],
    ['{ keyed: { a: int } }', 'owner.held: t.keyed takes classes'],
    ['{ array: "int?" }', 'owner.held.type.array: only a member can be optional'],
    ['{ ref: none }', 'owner.held: t.ref needs an id'],
  ])('%s is refused with its line', (type, message) => {
    expect(() => load(type)).toThrow(`line 2, ${message}`);
  });

  test('a type that holds itself is refused', () => {
    const type: any = {};
    type.array = type;
    expect(() => loadClasses({ owner: { held: { type } } })).toThrow(/nest|itself/);
  });
});
