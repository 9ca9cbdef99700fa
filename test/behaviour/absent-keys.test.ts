// What becomes of a field whose key is absent: `required`, the order of defaults, and literals.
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
