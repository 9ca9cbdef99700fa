// Run by limits.slow.test.ts with a capped heap. Prints the last issue's code for each case.
const { ValidateNested } = require('class-validator');
const { Type } = require('class-transformer');
const { defineClass, Mapper, MappingError, t } = require('embody');
const { fromJSONSchema, inferClasses, loadClasses } = require('embody/schema');

const mapper = new Mapper({ compile: process.argv[2] === 'compiled' });
const DEEP = 100_000;
const nested = (wrap, inner, depth = DEEP) => Array.from({ length: depth }).reduce(wrap, inner);
const deepObject = nested((next) => ({ next }), {});
const deepText = `${'{"next":'.repeat(DEEP)}{}${'}'.repeat(DEEP)}`;
const million = (value) => Array(1_000_000).fill(value);

const Node = defineClass('Node', { next: { type: () => Node, optional: true } });
const LazyNode = defineClass('LazyNode', {
  next: { type: () => LazyNode, optional: true, lazy: true },
});
const Loose = defineClass('Loose', { next: t.unknown });
const Keeper = defineClass('Keeper', {}, { unknownKeys: 'keep' });
const Branch = t.union(
  defineClass('A', { next: { type: t.nullable(() => Branch), coerce: true }, a: t.int }),
  defineClass('B', { next: t.nullable(() => Branch), b: t.int }),
);
const Pair = t.union(
  t.tuple(() => Pair, String),
  t.tuple(() => Pair, Number),
  t.literal(null),
);
class Dto {}
Type(() => Dto)(Dto.prototype, 'next');
ValidateNested()(Dto.prototype, 'next');

const bomb = Array.from(
  { length: 30 },
  (_, n) => `k${n}: &k${n} [${Array(9).fill(n ? `*k${n - 1}` : 'x')}]`,
);
const Listed = fromJSONSchema({
  items: { $ref: '#' },
  properties: { next: { $ref: '#' } },
  type: ['array', 'object'],
}).type;

const cases = {
  'a YAML alias bomb': () => loadClasses(bomb.join('\n')),
  'a YAML bomb of merge keys': () =>
    loadClasses(
      Array.from(
        { length: 40 },
        (_, n) => `k${n}: &k${n} { ${n ? `<<: [*k${n - 1}, *k${n - 1}]` : 'a: int'} }`,
      ).join('\n'),
    ),
  'deep YAML': () => loadClasses(`a: ${'['.repeat(DEEP)}${']'.repeat(DEEP)}`),
  'deep YAML blocks': () => loadClasses(`${'- '.repeat(DEEP)}x`),
  'a deep JSON Schema': () => fromJSONSchema(nested((not) => ({ not }), {})),
  'a deep document for a JSON Schema': () => mapper.fromJSON(Listed, deepObject),
  'a million bad elements for a JSON Schema': () => mapper.fromJSON(Listed, million('x')),
  'a deep sample': () => inferClasses([deepObject]),
  'a typed tree, in': () => mapper.fromJSON(Node, deepObject),
  'a typed tree, as text': () => mapper.parse(Node, deepText),
  'a typed tree, with a long integer': () =>
    mapper.parse(Node, deepText.replace('{}', '{"n":12345678901234567890}')),
  'a typed tree, out': () =>
    mapper.stringify(nested((next) => Object.assign(new Node(), { next }), new Node())),
  'a typed tree, lossless': () => mapper.fromJSON(Node, { other: deepObject }, { lossless: true }),
  'a typed tree, patched': () => mapper.patch(new Node(), deepObject),
  'a typed tree, past any stack': () => mapper.fromJSON(Node, deepObject, { maxDepth: Infinity }),
  'a lazy tree, forced': () => mapper.force(mapper.fromJSON(LazyNode, deepObject)),
  'a lazy tree, out': () => mapper.toJSON(mapper.fromJSON(LazyNode, deepObject)),
  'a union, in': () => mapper.fromJSON(Branch, deepObject, { coerce: true }),
  'a type within itself': () =>
    mapper.fromJSON(
      Pair,
      nested((next) => [next, 1], null),
    ),
  'a type within itself, out': () =>
    mapper.toJSON(
      nested((next) => [next, 1], null),
      { type: Pair },
    ),
  'a DTO': () => mapper.fromJSON(Dto, deepObject),
  'a DTO, in arrays': () => mapper.fromJSON(Dto, { next: nested((next) => [next], []) }),
  'an unknown value, in': () => mapper.fromJSON(Loose, deepObject),
  'an unknown value, out': () => mapper.stringify(Object.assign(new Loose(), deepObject)),
  'a kept key, in': () => mapper.parse(Keeper, deepText),
  'a kept key, out': () =>
    mapper.stringify(
      mapper.fromJSON(
        Keeper,
        nested((next) => ({ next }), {}, 400),
      ),
      { maxDepth: 100 },
    ),
  'a million bad elements': () => mapper.fromJSON([Number], million('x')),
  'a million bad elements, out': () => mapper.toJSON(million('x'), { type: [Number] }),
  'a million bad objects': () => mapper.fromJSON([[Branch]], million([{}])),
  'a million broken rules': () => mapper.fromJSON([Dto], million({ next: 1 })),
  'a million unknown keys': () =>
    mapper.fromJSON(Node, { ...million(1) }, { unknownKeys: 'error' }),
  'a million digits, bare': () => mapper.parse(BigInt, '9'.repeat(1_000_000)),
  'a million digits, quoted': () => mapper.fromJSON(BigInt, '9'.repeat(1_000_000)),
  'a million digits, unknown': () => mapper.parse(t.unknown, `[${'9'.repeat(1_000_000)}]`),
  // These would take 2^200 steps if each member of each union were tried afresh.
  'nested unions that fit': () =>
    mapper.fromJSON(
      Branch,
      nested((next) => ({ next, b: 1 }), null, 200),
    ),
  'nested unions that fit, out': () =>
    mapper.toJSON(
      nested((next) => ({ next, b: 1 }), null, 200),
      { type: Branch },
    ),
  'nested unions that do not fit': () =>
    mapper.fromJSON(
      Branch,
      nested((next) => ({ next }), 1, 200),
      { coerce: true },
    ),
  'nested unions of tuples': () =>
    mapper.fromJSON(
      Pair,
      nested((next) => [next, 1], null, 200),
    ),
  'a long bad string': () =>
    mapper.fromJSON([t.union(Date, Number)], [`${'1 '.repeat(1_000_000)}\n`], { coerce: true }),
  'a long bad key': () => mapper.fromJSON(t.record(Number), { ['k'.repeat(1_000_000)]: '' }),
  'long text that is cut off': () => mapper.parse(t.unknown, `["${'\\n'.repeat(5_000_000)}`),
};

const outcomes = {};
for (const [name, run] of Object.entries(cases)) {
  try {
    run();
    outcomes[name] = 'ok';
  } catch (error) {
    if (!(error instanceof MappingError)) throw error;
    const longest = Math.max(...error.message.split('\n').map((line) => line.length));
    outcomes[name] =
      longest > 600 || error.issues.length > 101 ? 'too long' : error.issues.at(-1).code;
  }
}
console.log(JSON.stringify(outcomes));
