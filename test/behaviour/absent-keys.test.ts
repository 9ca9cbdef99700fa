import { Attr, defineClass, Lazy, Model, PartialType, t } from 'embody';
import { issuesOf, mapper } from '../support/mapper';

describe('required', () => {
  @Model({ omitDefaults: true })
  class Row {
    @Attr(String, { required: true }) id = 'fresh';
    @Attr(t.int, { required: true, default: 1 }) size!: number;
    @Lazy(() => 'built') @Attr(String, { required: true }) label!: string;
  }
  const json = { id: 'fresh', size: 1, label: 'built' };

  test('makes JSON give a field that new and create fill in', () => {
    const missing = ['missing at $.id', 'missing at $.size', 'missing at $.label'];
    expect(issuesOf(() => mapper.fromJSON(Row, {}))).toEqual(missing);
    expect(issuesOf(() => mapper.fromForm(Row, new URLSearchParams('id=a&size=&label=a')))).toEqual(
      ['type at $.size'],
    );
    expect(mapper.toJSON(mapper.create(Row))).toEqual(json);
  });

  test('holds for a patch and in a schema, but not in a partial class', () => {
    expect(issuesOf(() => mapper.patch(mapper.create(Row), { id: null }))).toEqual([
      'type at $.id',
    ]);
    const schema = mapper.toJSONSchema(Row);
    expect([schema.required, JSON.stringify(schema).includes('default')]).toEqual([
      Object.keys(json),
      false,
    ]);
    expect(mapper.toJSON(mapper.fromJSON(PartialType(Row), {}))).toEqual({});
    expect(mapper.fromJSON(t.partial(Row), {})).toEqual({});
  });

  test('of a protected field holds only under storage', () => {
    const Stored = defineClass('Stored', {
      id: { type: t.int, input: false, required: true, default: 0 },
    });
    expect(mapper.fromJSON(Stored, {}).id).toBe(0);
    expect(issuesOf(() => mapper.fromJSON(Stored, {}, { storage: true }))).toEqual([
      'missing at $.id',
    ]);
  });
});

test('a default that reads the instance sees those that do not, wherever they stand', () => {
  const Row = defineClass('Row', {
    label: { type: String, default: (self: any) => `${self.size} ${self.tags.length}` },
    size: { type: t.int, default: 5 },
    tags: { type: [String], default: () => [] },
  });
  expect(mapper.stringify(mapper.fromJSON(Row, {}))).toBe('{"label":"5 0","size":5,"tags":[]}');
});

test('a literal fills itself in create, and not in JSON', () => {
  const Circle = defineClass('Circle', { kind: t.literal('circle'), r: Number });
  const Drawing = defineClass('Drawing', { shapes: [Circle] });
  expect({ ...mapper.create(Circle, { r: 1 }) }).toEqual({ kind: 'circle', r: 1 });
  expect(mapper.create(Drawing, { shapes: [{ r: 1 }] }).shapes[0].kind).toBe('circle');
  expect(issuesOf(() => mapper.fromJSON(Circle, { r: 1 }))).toEqual(['missing at $.kind']);
});

test('a literal does not fill itself where it tells the members of a union apart', () => {
  const Empty = defineClass('Empty', { kind: t.literal('empty') });
  const Sized = defineClass('Sized', { size: t.int });
  const Slot = defineClass('Slot', { content: t.union(Empty, Sized) });
  expect(mapper.create(Slot, { content: { size: 1 } }).content).toBeInstanceOf(Sized);
  expect(issuesOf(() => mapper.create(Slot, { content: { size: 'x' } }))).toHaveLength(1);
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

describe('absent values', () => {
  class Point {
    @Attr(t.int) x = 0;
  }
  class Options {
    @Attr(String, { default: (self: Options) => `${self.host}:80` }) address!: string;
    @Attr(String) host!: string;
    @Attr(t.int) size = 16;
    @Attr(t.unknown, { default: { list: [new Date(0)], point: new Point() } }) extra!: any;
    @Attr(Date, { default: '2020-01-01' }) since!: Date;
    @Attr(String, { nullable: true }) note!: string | null;
  }

  test('take initializers and defaults, which go through the steps', () => {
    expect(mapper.fromJSON(Options, { host: 'h', note: null })).toMatchObject({
      address: 'h:80',
      size: 16,
      since: new Date('2020-01-01Z'),
      note: null,
    });
  });

  test('never share a default', () => {
    const [a, b] = mapper.fromJSON(
      [Options],
      [
        { host: 'a', note: null },
        { host: 'b', note: null },
      ],
    );
    expect(a.extra).toStrictEqual({ list: [new Date(0)], point: new Point() });
    expect(a.extra.list[0]).not.toBe(b.extra.list[0]);
    expect(a.extra.point).not.toBe(b.extra.point);
  });

  test('are refused where the field is only nullable', () => {
    expect(issuesOf(() => mapper.fromJSON(Options, {}))).toEqual([
      'missing at $.host',
      'missing at $.note',
    ]);
  });

  test('take a subclass’s default over the parent’s initializer', () => {
    class Moved extends Point {
      @Attr(t.int, { default: 5 }) x = 1;
    }
    expect(mapper.fromJSON(Moved, {}).x).toBe(5);
  });
});
