import { Attr, defineClass, Mapper, Model, PartialType, t } from 'embody';
import { issuesOf, mapper } from '../support/mapper';

const sparse = { omitDefaults: true };
const written = (fields, json, options = {}) => {
  const type = defineClass('Row', fields, sparse);
  return mapper.toJSON(mapper.fromJSON(type, json, options));
};

class Page {
  @Attr(t.int) size = 20;
  @Attr([String], { default: [] }) sort!: string[];
  @Attr(Date, { nullable: true }) since: Date | null = null;
  @Attr(Date, { default: '2001-01-01' }) until!: Date;
  @Attr(String, { name: ['view', 'mode'] }) mode = 'list';
}

test('a field that equals its default or its initializer gives no key', () => {
  expect(mapper.toJSON(mapper.create(Page), sparse)).toEqual({});
  const json = { size: 5, sort: ['a'], since: '2001-01-01T00:00:00.000Z', view: { mode: 'grid' } };
  expect(mapper.toJSON(mapper.fromJSON(Page, json), sparse)).toEqual(json);
});

test('the class’s setting wins, and holds for JSON.stringify', () => {
  @Model({ omitDefaults: true })
  class Sparse extends Page {}
  @Model({ omitDefaults: false })
  class Whole extends Page {}
  expect(JSON.stringify(mapper.create(Sparse))).toBe('{}');
  expect(mapper.toJSON(mapper.create(Sparse), { type: Page })).toEqual({});
  expect(mapper.toJSON(mapper.create(Whole), { ...sparse, type: Page })).toHaveProperty('size', 20);
});

let count = 0;

test.each([
  ['a counter', t.int, () => count++],
  ['a coin', Boolean, () => count++ % 3 > 0],
  ['the time', Date, () => new Date()],
  ['the time as a number', Number, () => Date.now()],
  ['the time in seconds', Number, () => Math.floor(Date.now() / 1000)],
  ['the day', t.day, () => new Date().toISOString().slice(0, 10)],
  ['the year', t.int, () => new Date().getFullYear()],
])('%s is always written', (_, type, make) => {
  class Initialized {
    @Attr(type as any) value: any = make();
  }
  for (const target of [Initialized, defineClass('Row', { value: { type, default: make } })])
    for (let tries = 0; tries < 3; tries++)
      expect(mapper.toJSON(mapper.create<any>(target), sparse)).toHaveProperty('value');
});

test('a default from other fields is left out only if a reader would have those fields', () => {
  const slug = { type: String, default: (self) => self.title.toLowerCase() };
  expect(written({ title: String, slug }, { title: 'A' })).toEqual({ title: 'A' });
  expect(written({ title: String, slug }, { title: 'A', slug: 'b' })).toEqual({
    title: 'A',
    slug: 'b',
  });
  const hidden = { type: String, output: false, default: 'B' };
  expect(written({ title: hidden, slug }, { title: 'A' })).toEqual({ slug: 'a' });
  const later = { type: String, default: 'A' };
  expect(written({ slug, title: later }, { title: 'A' })).toEqual({ slug: 'a' });
});

test('-0 is not 0, and null is not absent', () => {
  const fields = {
    a: { type: Number, default: 0 },
    b: { type: Number, nullable: true, default: 0 },
  };
  expect(written(fields, { a: -0, b: null })).toEqual({ a: -0, b: null });
});

test('what tells a class from another stays', () => {
  const Both = defineClass('Both', {
    kind: { type: t.enum(['a', 'b']), default: 'b' },
    n: { type: t.int, default: 1 },
  });
  const tagged = t.tagged('kind', { a: Both, b: Both });
  expect(mapper.toJSON(mapper.create(Both), { ...sparse, type: tagged })).toEqual({ kind: 'b' });

  const Basic = defineClass('Basic', { to: String });
  const Limited = defineClass('Limited', { to: String, limit: { type: t.int, default: 5 } });
  const limited = mapper.create(Limited, { to: 'a' });
  expect(mapper.toJSON(limited, { ...sparse, type: t.union(Basic, Limited) })).toEqual({
    to: 'a',
    limit: 5,
  });
  expect(mapper.toJSON(limited, { ...sparse, type: t.union(String, Limited) })).toEqual({
    to: 'a',
  });
});

test('an optional flattened field keeps its keys if it would have none', () => {
  const Inner = defineClass('Inner', { n: { type: t.int, default: 1 } }, sparse);
  class Sub extends Inner {}
  const Owner = defineClass('Owner', { inner: { type: Inner, flatten: true, optional: true } });
  for (const inner of [mapper.create(Inner), mapper.create(Sub)])
    expect(mapper.toJSON(mapper.create(Owner, { inner }))).toEqual({ n: 1 });
  expect(written({ inner: { type: Inner, flatten: true } }, {})).toEqual({});
});

test('a partial object and an update say all that they have', () => {
  expect(mapper.toJSON({ size: 20 }, { ...sparse, type: t.partial(Page) })).toEqual({ size: 20 });
  expect(mapper.toJSON(mapper.fromJSON(PartialType(Page), { size: 20 }), sparse)).toEqual({
    size: 20,
  });
});

test('a diff gives the default itself, and a lossless instance stays as it was read', () => {
  const Row = defineClass('Row', { n: { type: t.int, optional: true, default: 1 } }, sparse);
  expect(mapper.diff(mapper.create(Row, { n: 2 }), mapper.create(Row))).toEqual({ n: 1 });
  const row = mapper.fromJSON(Row, { n: 2 }, { lossless: true });
  row.n = 1;
  expect([mapper.toJSON(row), mapper.changes(row)]).toEqual([{ n: 1 }, { n: 1 }]);
});

describe('a patch for another member of a union', () => {
  const strict = { omitDefaults: true, omitNull: true, unknownKeys: 'error' } as const;
  const Pen = defineClass('Pen', { width: { type: t.int, default: 1 } }, strict);
  const Brush = defineClass('Brush', {}, strict);
  const Circle = defineClass(
    'Circle',
    {
      radius: t.int,
      dash: { type: t.int, default: 0, name: ['line', 'dash'] },
      note: { type: String, optional: true, nullable: true },
      label: { type: t.int, default: 7 },
      color: { type: String, default: 'red' },
      tool: Pen,
    },
    strict,
  );
  const Square = defineClass(
    'Square',
    {
      label: { type: String, optional: true },
      color: { type: String, default: 'blue' },
      tool: Brush,
    },
    strict,
  );
  const shape = t.tagged('kind', { circle: Circle, square: Square, other: t.keyed({ Brush }) });
  const circle = { kind: 'circle', radius: 1, note: null, tool: {} };
  const toSquare = { kind: 'square', radius: null };

  describe.each([
    ['in a field', { type: shape }, (json) => ({ shape: json })],
    ['in a record', { type: t.record(shape) }, (json) => ({ shape: { first: json } })],
    [
      'flattened',
      { type: t.tagged('kind', { circle: Circle, square: Square }), flatten: true },
      (json) => json,
    ],
  ])('%s', (_, field, around) => {
    const Drawing = defineClass('Drawing', { shape: field as any });
    const patched = (json, patch) =>
      mapper.toJSON(mapper.patch(mapper.fromJSON(Drawing, around(json)), around(patch)));

    test('need not remove the keys that were left out, and still hands on what both have', () => {
      expect(patched(circle, toSquare)).toEqual(around({ kind: 'square', color: 'red', tool: {} }));
    });

    test('is refused for a value that was written, or that it gives itself', () => {
      expect(() => patched({ ...circle, label: 8 }, toSquare)).toThrow('label: expected a string');
      expect(() => patched(circle, { ...toSquare, label: 7 })).toThrow('label: expected a string');
    });
  });

  test('may choose a keyed member, which takes no other key', () => {
    const Drawing = defineClass('Drawing', { shape });
    const patch = (json) =>
      mapper.patch(mapper.fromJSON(Drawing, { shape: circle }), { shape: json });
    const other = { kind: 'other', Brush: {}, tool: null };
    expect(patch({ ...other, radius: null }).shape).toBeInstanceOf(Brush);
    expect(issuesOf(() => patch(other))).toEqual(['unknown_key at $.shape.radius']);
  });
});

test('kept keys stay, and the output schema requires no key that may be left out', () => {
  expect(written({ n: { type: t.int, default: 1 } }, { x: 0 }, { unknownKeys: 'keep' })).toEqual({
    x: 0,
  });
  expect(Mapper.toJSONSchema(Page, { io: 'output' }).required).toContain('size');
  expect(Mapper.toJSONSchema(Page, { io: 'output', ...sparse }).required).toBeUndefined();
});
