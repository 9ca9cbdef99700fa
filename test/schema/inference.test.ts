import { Mapper } from 'embody';
import { inferClasses } from 'embody/schema';
import { errorOf } from '../support/mapper';
import { compileLater } from './compile';
import { AWKWARD, canonical, sampleSets } from './samples.cjs';

const sourceOf = (...samples: unknown[]) => inferClasses(samples).source;
const namesOf = (...samples: unknown[]) => Object.keys(inferClasses(samples).classes);
const typeOf = (...values: unknown[]) =>
  /@\w+\((.*)\)\s+x[!?]/.exec(sourceOf(...values.map((x) => ({ x }))))![1];

function expectRoundTrip(type, samples: unknown[]) {
  // Where unknown keys are ignored, a union that took the wrong class would lose them.
  for (const unknownKeys of ['error', 'ignore'] as const) {
    const inflated = Mapper.fromJSON([type], samples, { unknownKeys });
    expect(canonical(Mapper.toJSON(inflated, { type: [type] }))).toEqual(canonical(samples));
  }
}

/** A test of the classes themselves, and of their source in both decorator modes. */
function testAllFit(title: string, sets: unknown[][], name = 'Entry') {
  const inferred = sets.map((samples) => inferClasses(samples, { name }));
  const compiled = inferred.map(({ source }) => compileLater(source));
  test(title, () => {
    sets.forEach((samples, index) => {
      expectRoundTrip(inferred[index].type, samples);
      for (const exports of compiled[index]()) expectRoundTrip(exports[name], samples);
    });
  });
}

test('the source is what a person would write', () => {
  const user = (id) => ({ id, home_page: 'https://example.com/' });
  const { source } = inferClasses(
    [
      {
        entry_id: 1,
        posted_at: '2022-08-20 16:36:00',
        author: user(1),
        '+1': 2,
        replies: [{ text: 'a', user: user(2), replies: [{ text: 'b', user: user(3) }] }],
      },
      { entry_id: 2, posted_at: null, author: user(4), votes: { 101: 0.5, 102: 1 }, replies: [] },
    ],
    { name: 'Entry' },
  );
  expect(source).toMatchSnapshot();
});

test.each<[unknown[], string]>([
  [[1, 2], 't.int'],
  [[1, 2.5], 'Number'],
  [[1e21], 'Number'],
  [[1, 2n ** 60n], "t.bigint({ wire: 'number' })"],
  [['12345678901234567890'], 'String'],
  [['2022-08-20T16:36:00.000Z'], 'Date'],
  [['2022-08-20T16:36:00Z', '2022-08-20T16:36:00.500Z'], "t.date({ format: 'iso-seconds' })"],
  [['2022-08-20'], "t.date({ format: 'date' })"],
  [['2022-08-20T16:36:00+02:00'], 'String'],
  [['2022-08-20', '2022-08-20 16:36:00'], 'String'],
  [['2023-02-30'], 'String'],
  [['https://example.com/a'], 'URL'],
  [['https://example.com'], 'String'],
  [['https://example.com/users{/name}'], 'String'],
  [['note:one'], 'String'],
  [['a', 1, null, undefined], 't.union(String, t.int), { optional: true, nullable: true }'],
  [[null], 't.unknown'],
  [[[], [1, null]], '[t.nullable(t.int)]'],
  [[{}], 't.record(t.unknown)'],
  [[{ 1: 'a', 2: 'b' }, {}], 't.record(String)'],
  [[{ USD: 1.1, EUR: 1, GBP: 0.9 }], 't.record(Number)'],
  [[{ 'a@example.com': true }], 't.record(Boolean)'],
  [
    [
      { red: 1, green: 2, blue: 3 },
      { cyan: 1, black: 2 },
    ],
    't.record(t.int)',
  ],
  [[{ '*.ts': 'lint' }], 't.record(String)'],
  [[{ ID: 'a', SKU: 'b', EAN: 'c' }], 'X'],
  [[{ red: 1, green: 2, blue: 3 }], 'X'],
  [[{ address1: 'a', address2: 'b', sha256: 'c' }], 'X'],
])('%p is %s', (values, code) => {
  expect(typeOf(...values)).toBe(code);
});

test('repeated and recursive shapes are one class, and unlike ones are not', () => {
  const point = { x: 1, y: 2 };
  expect(namesOf({ startPoint: point, endPoint: point })).toEqual(['Root', 'Point']);
  expect(namesOf({ links: { self: { href: '' }, next: { href: '' } } })).toEqual([
    'Root',
    'Links',
    'Link',
  ]);
  expect(namesOf({ name: 'a', children: [{ name: 'b' }] })).toEqual(['Root']);
  expect(namesOf({ n: 1, boss: { n: 2, boss: { n: 3, boss: null } } })).toEqual(['Root']);
  expect(namesOf({ id: 1, name: 'a', owner: { id: 1, name: 'b' } })).toEqual(['Root', 'Owner']);
  expect(
    namesOf({
      name: 'a',
      version: '1',
      main: 'b',
      types: 'c',
      exports: { types: 'c', exports: 'd' },
      dependencies: { yaml: '2' },
    }),
  ).toEqual(['Root', 'Exports']);
  expect(namesOf({ a: { v: 1 }, b: { v: '' } })).toEqual(['Root', 'A', 'B']);
  expect(namesOf({ categories: [point], data: { a: 1 }, date: { b: 1 } })).toEqual([
    'Root',
    'RootData',
    'RootDate',
    'Category',
  ]);
  expect(Object.keys(inferClasses([[point]], { name: 'Cities' }).classes)).toEqual(['City']);
});

const times = (count: number, make: (index: number) => unknown) =>
  Array.from({ length: count }, (_, index) => make(index));

describe('objects with a tag', () => {
  const [circle, square] = [
    { type: 'circle', radius: 1 },
    { type: 'square', side: 2 },
  ];

  test('become a class for each tag', () => {
    const { type, classes, source } = inferClasses<any>([{ shapes: [circle, square, circle] }]);
    expect(source).toMatchSnapshot();
    const { shapes } = Mapper.fromJSON(type, { shapes: [square, circle] });
    expect(shapes.map((shape) => shape.constructor)).toEqual([classes.Square, classes.Circle]);
    expect(errorOf(() => Mapper.fromJSON(type, { shapes: [{ type: 'circle' }] })).message).toMatch(
      '$.shapes[0].radius',
    );
  });

  test.each<[unknown[], string]>([
    [
      [
        { op: 1, a: 1 },
        { op: 2, b: 1 },
      ],
      "t.tagged('op', [[1, X1], [2, X2]])",
    ],
    [
      [
        { kind: 'dot', at: [1] },
        { kind: 'line', at: [[1]] },
      ],
      "t.tagged('kind', { dot: Dot, line: Line })",
    ],
    [
      [
        { kind: 'a', ...circle },
        { kind: 'a', ...square },
      ],
      "t.tagged('type', { circle: Circle, square: Square })",
    ],
    [
      [
        { type: 'User', id: 1 },
        { type: 'Bot', id: 2 },
      ],
      'X',
    ],
    [[circle, square, { side: 1, radius: 1 }], 'X'],
    [[circle, { type: 'circle', side: 2 }], 'X'],
  ])('%j is %s', (values, code) => {
    expect(typeOf(...values)).toBe(code);
  });

  const number = (value) => ({ type: 'Literal', value });
  const sum = (left, right) => ({ type: 'Sum', left, right });
  const not = (operand) => ({ type: 'Not', operand });
  const trees = [
    sum(number(1), not(number(2))),
    sum(not(sum(number(3), number(4))), number(5)),
    not(number(6)),
  ];

  test('share their classes across places, to any depth', () => {
    expect(namesOf(...trees).sort()).toEqual(['Literal', 'Not', 'Sum']);
  });

  const many = times(6, (index) => ({ type: `t${index}`, [`key${index}`]: index }));
  testAllFit('compile', [trees, [{ a: many, b: many }], [{ op: true, a: 1 }, { op: false }]]);
});

test('objects that share no key stay apart', () => {
  const [person, size] = [
    { name: 'a', adult: true },
    { width: 1, unit: 'cm' },
  ];
  expect(typeOf(person, size)).toBe('t.union(XWithName, XWithWidth)');
  expect(typeOf({ 101: person, 102: size })).toBe('t.record(t.union(XWithName, XWithWidth))');
  expect(namesOf({ a: { data: person }, b: { data: size } })).toEqual([
    'Root',
    'A',
    'B',
    'AData',
    'BData',
  ]);
  expect(namesOf({ settingsMap: { person, size } })).toEqual([
    'Root',
    'SettingsMap',
    'Person',
    'Size',
  ]);
  expect(typeOf(person, size, { name: 'b', width: 2 })).toBe('X');
});

test('a shape with many uses is not named after one of them', () => {
  const link = { reference: 'a', display: 'b' };
  expect(namesOf({ address: link, patient: link })).toEqual(['Root', 'ReferenceAndDisplay']);
  const place = { street: 'a', city: 'b' };
  expect(namesOf({ origin: place, destination: place })).toEqual(['Root', 'Address']);
  const commit = { id: 1, ref: 'a', sha: 'b' };
  expect(namesOf({ head: commit, base: commit })).toEqual(['Root', 'RefAndShaInfo']);
  expect(namesOf({ commits: [commit], commits_added: [commit] })).toEqual(['Root', 'Commit']);
  const sorted = { cost: { sort: 1 } };
  expect(namesOf({ cost: { read: 1 }, a: { ...sorted, x: 1 }, b: { ...sorted, y: 1 } })).toEqual([
    'Root',
    'Cost',
    'A',
    'B',
    'CostWithSort',
  ]);
});

describe('few values that many samples repeat', () => {
  const states = times(12, (index) => ['open', 'closed'][index % 2]);

  test('are an enum, which takes new ones too', () => {
    expect(typeOf(...states)).toBe("t.enum(['open', 'closed'], { open: true })");
    const { type } = inferClasses(states.map((state) => ({ state })));
    expectRoundTrip(type, [{ state: 'merged' }]);
  });

  test('are not, if they are few, all alike, sentences or names', () => {
    expect(typeOf(...states.slice(0, 4))).toBe('String');
    expect(typeOf(...times(12, () => 'open'))).toBe('String');
    expect(typeOf(...states.map((state) => `It is ${state}, as of now.`))).toBe('String');
    expect(sourceOf(...states.map((login) => ({ login })))).not.toContain('t.enum');
  });

  const long = times(40, (index) => ({ state: `waiting_for_${'abcdef'[index % 6]}` }));
  testAllFit('compile', [states, long]);
});

test('a map of very many ids is not remembered key by key, and gives the same classes', () => {
  const mapOf = (count) => Object.fromEntries(times(count, (id) => [id, { id }]) as any);
  expect(sourceOf(mapOf(10_100), mapOf(5))).toBe(sourceOf(mapOf(5)));
});

const awkwardEntries = AWKWARD.map((key, index) => [key, { [key]: index, [`${index} `]: [] }]);
testAllFit('awkward keys stay text', [[Object.fromEntries(awkwardEntries)]]);

testAllFit('awkward tags stay text', [AWKWARD.map((type) => ({ type, [type]: 1 }))]);

for (const name of ['Model', 'entry']) {
  testAllFit(`the root is exported as ${name}`, [[{ at: '2020-01-01' }], [[1]]], name);
}

test('a name that is no identifier gives one', () => {
  expect(inferClasses([{ a: 1 }], { name: 'my `entry`\u2028{}' }).source).toContain(
    'export class MyEntry {',
  );
});

// The package checks try many more.
describe('any samples', () => {
  test('fit their classes', () => {
    for (const samples of sampleSets(200)) expectRoundTrip(inferClasses(samples).type, samples);
  });

  testAllFit('fit their source', sampleSets(8));
});

test('no samples, and a sample that contains itself, are errors', () => {
  const loop: any = {};
  loop.self = loop;
  expect(errorOf(() => inferClasses([])).message).toBe(
    '$: expected an array of one or more samples, got none',
  );
  expect(errorOf(() => inferClasses([loop])).message).toBe(
    '$[0].self: this object contains itself',
  );
});
