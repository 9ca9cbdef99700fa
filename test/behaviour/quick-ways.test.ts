// Each of these warms a cache or a quick path, and then steps off it.
import { defineClass, t } from 'embody';
import { issuesOf, mapper } from '../support/mapper';

test('options are read afresh when the caller changes the same object', () => {
  const Row = defineClass('Row', { a: { type: t.int, groups: ['a'], optional: true } });
  const options: any = { groups: ['a'] };
  const read = () => ({ ...mapper.fromJSON(Row, { a: 1 }, options) });
  expect([read(), read()]).toEqual([{ a: 1 }, { a: 1 }]);
  options.groups[0] = 'b';
  expect(read()).toEqual({});
  options.grups = [];
  expect(read).toThrow('there is no option "grups"');
});

test('each call has its own context, also for a lazy field that is read later', () => {
  const via = (_, { context }) => context;
  const Row = defineClass('Row', { n: { type: t.int, lazy: true, coerce: via } });
  const rows = [1, 2].map((context) => mapper.fromJSON(Row, { n: 0 }, { context }));
  expect(rows.map(({ n }) => n)).toEqual([1, 2]);
});

test('an unknown key is found in any order, after objects that had none', () => {
  const Row = defineClass('Row', { a: t.int, b: { type: t.int, optional: true } });
  const rows = [{ a: 1, b: 1 }, { b: 1, a: 1 }, { a: 1 }, { a: 1, c: 1 }, { b: 1, a: 1, d: 1 }];
  expect(issuesOf(() => mapper.fromJSON([Row], rows, { unknownKeys: 'error' }))).toEqual([
    'unknown_key at $.3.c',
    'unknown_key at $.4.d',
  ]);
});

test('a class with many optional fields writes each set of keys in order', () => {
  const keys = [...'abcdefgh'];
  const fields = Object.fromEntries(keys.map((key) => [key, { type: t.int, optional: key > 'a' }]));
  const rows = Array.from({ length: 3000 }, (_, n) =>
    Object.fromEntries(keys.flatMap((key, bit) => ((n * 2 + 1) & (1 << bit) ? [[key, n]] : []))),
  );
  const instances = mapper.fromJSON([defineClass('Row', fields)], rows);
  expect(mapper.stringify(instances)).toBe(JSON.stringify(rows));
  mapper.clear(instances[0] as any, 'a');
  expect(mapper.toJSON(instances[0])).toStrictEqual({});
});

test('a tree of plain values constructs each instance once, and keeps to maxDepth', () => {
  let made = 0;
  class Leaf extends defineClass('Base', { n: t.int }) {
    serial = made++;
  }
  const Pair = defineClass('Pair', { a: Leaf, b: Leaf });
  const json = { a: { n: 1 }, b: { n: 2 } };
  const pair = mapper.fromJSON(Pair, json);
  expect(issuesOf(() => mapper.fromJSON(Pair, { ...json, b: { n: 'x' } }))).toEqual([
    'type at $.b.n',
  ]);
  expect(made).toBe(4);
  expect(issuesOf(() => mapper.fromJSON(Pair, json, { maxDepth: 1 }))).toEqual(['limit at $.a']);
  expect(issuesOf(() => mapper.toJSON(pair, { maxDepth: 1 }))).toEqual(['limit at $.a']);
});

test('tryFromJSON leaves the limit on stack traces as it was', () => {
  const { stackTraceLimit } = Error;
  expect(mapper.tryFromJSON(t.int, 0.5).ok).toBe(false);
  expect(Error.stackTraceLimit).toBe(stackTraceLimit);
});

test('a list of primitives is copied, checked and limited, in a class of primitives too', () => {
  const Grid = defineClass('Grid', { cells: [[t.int]] });
  const json = { cells: [[1], []] };
  const grid = mapper.fromJSON(Grid, json);
  expect(mapper.toJSON(grid)).toEqual(json);
  expect([grid.cells[0] === json.cells[0], mapper.toJSON(grid).cells === grid.cells]).toEqual([
    false,
    false,
  ]);
  expect(issuesOf(() => mapper.fromJSON(Grid, { cells: [[1, 'x'], 2] }))).toEqual([
    'type at $.cells.0.1',
    'type at $.cells.1',
  ]);
  expect(mapper.fromJSON(Grid, json, { maxDepth: 3 })).toEqual(grid);
  expect(issuesOf(() => mapper.fromJSON(Grid, json, { maxDepth: 2 }))).toEqual([
    'limit at $.cells.0',
  ]);
});
