import webhooks from '@octokit/webhooks-examples';
import { Mapper } from 'embody';
import { inferClasses } from 'embody/schema';
import fc from 'fast-check';
import { compileAndRun } from '../support/compile';
import { errorOf } from '../support/mapper';

const sourceOf = (...samples: unknown[]) => inferClasses(samples).source;
const namesOf = (...samples: unknown[]) => Object.keys(inferClasses(samples).classes);
const typeOf = (...values: unknown[]) =>
  /@\w+\((.*)\)\s+x[!?]/.exec(sourceOf(...values.map((x) => ({ x }))))![1];

/** Key order aside. Unlike `toEqual`, it takes a `constructor` key for data. */
const canonical = (value) =>
  typeof value !== 'object' || !value
    ? value
    : Array.isArray(value)
      ? value.map(canonical)
      : new Map(Object.entries(value).map(([key, item]) => [key, canonical(item)]));

function expectRoundTrip(type, samples: unknown[]) {
  const inflated = Mapper.fromJSON([type], samples, { unknownKeys: 'error' });
  expect(canonical(Mapper.toJSON(inflated, { type: [type] }))).toEqual(canonical(samples));
}

/** For the classes themselves, and for their source in both decorator modes. */
function expectAllToFit(sets: unknown[][], name = 'Entry') {
  const results = sets.map((samples) => inferClasses(samples, { name }));
  results.forEach(({ type }, index) => expectRoundTrip(type, sets[index]));
  for (const modules of compileAndRun(results.map(({ source }) => source))) {
    modules.forEach((module, index) => expectRoundTrip(module[name], sets[index]));
  }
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

test('each GitHub event’s source compiles, takes its samples and gives them back', () => {
  expectAllToFit(webhooks.map(({ examples }) => examples));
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

const AWKWARD = [
  '',
  ' ',
  '1st',
  'a-b',
  'a_b',
  'aB',
  'class',
  'constructor',
  '__proto__',
  'toJSON',
  'toString',
  "'",
  '"`${x}`',
  '\\',
  '\n\u2028',
  '*/',
  '名前',
  'ß',
  'İ',
  '😀',
  '\ud800',
  'model',
  'ref',
  't',
  'accessor',
  '$',
  '·a',
];

test('awkward keys stay text', () => {
  const entries = AWKWARD.map((key, index) => [key, { [key]: index, [`${index} `]: [] }]);
  expectAllToFit([[Object.fromEntries(entries)]]);
});

test.each(['Model', 'entry'])('the root is exported as %s', (name) => {
  expectAllToFit([[{ at: '2020-01-01' }], [[1]]], name);
});

test('a name that is no identifier gives one', () => {
  expect(inferClasses([{ a: 1 }], { name: 'my `entry`\u2028{}' }).source).toContain(
    'export class MyEntry {',
  );
});

test('any samples fit their classes', () => {
  const key = fc.constantFrom('a', 'b', 'children', 'items', '1', '2', ...AWKWARD.slice(0, 9));
  const scalar = fc.constantFrom(
    null,
    true,
    1,
    1.5,
    2n ** 60n,
    '',
    '12',
    '2020-01-01',
    'https://example.com/',
  );
  const { json } = fc.letrec<any>((tie) => ({
    json: fc.oneof(
      { maxDepth: 4 },
      scalar,
      fc.array(tie('json'), { maxLength: 3 }),
      tie('object'),
      tie('object'),
    ),
    object: fc.dictionary(fc.oneof(key, fc.constantFrom('a', 'children')), tie('json'), {
      maxKeys: 4,
    }),
  }));
  const sets = fc.sample(fc.array(json, { minLength: 1, maxLength: 4 }), {
    seed: 8,
    numRuns: 1500,
  });
  for (const samples of sets) expectRoundTrip(inferClasses(samples).type, samples);
  expectAllToFit(sets.slice(0, 100));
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
