// Samples for inference, shared by inference.test.ts and the package checks.
const fc = require('fast-check');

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
const { json } = fc.letrec((tie) => ({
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
const { PROPERTY_SEED = 8, PROPERTY_RUNS } = process.env;

const setsOf = (sample, count) =>
  fc.sample(fc.array(sample, { minLength: 1, maxLength: 4 }), {
    seed: Number(PROPERTY_SEED),
    numRuns: Number(PROPERTY_RUNS ?? count),
  });
const tagged = fc.letrec((tie) => ({
  node: fc
    .tuple(
      fc.constantFrom(
        {},
        { type: 'a' },
        { type: 'b' },
        { type: 'c', kind: 1 },
        { type: 'c', kind: 2 },
      ),
      fc.dictionary(fc.constantFrom('x', 'y', 'z', '1'), tie('value'), { maxKeys: 2 }),
    )
    .map(([tags, rest]) => ({ ...tags, ...rest })),
  value: fc.oneof({ maxDepth: 4 }, scalar, tie('node'), fc.array(tie('node'), { maxLength: 3 })),
})).node;

/** Sets of samples, the same each time: `count` of any JSON, and a quarter as many with tags. */
const sampleSets = (count) => [...setsOf(json, count), ...setsOf(tagged, Math.ceil(count / 4))];

/** Key order aside. Unlike `toEqual`, it takes a `constructor` key for data. */
const canonical = (value) =>
  typeof value !== 'object' || !value
    ? value
    : Array.isArray(value)
      ? value.map(canonical)
      : new Map(Object.entries(value).map(([key, item]) => [key, canonical(item)]));

module.exports = { AWKWARD, canonical, sampleSets };
