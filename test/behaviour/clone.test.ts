import { Attr, Coerce, defineClass, DefinitionError, Lazy, Model, Obj, t } from 'embody';
import { issuesOf, mapper } from '../support/mapper';

const optional = (type, options = {}) => ({ type, optional: true, ...options });
const render = jest.fn((text: string) => text.length);
beforeEach(() => render.mockClear());

class Tag {
  @Attr(String) label!: string;
}

class Note {
  @Attr(t.int, { name: 'note_id', readonly: true }) id!: number;
  @Attr(Date) at!: Date;
  @Obj([Tag]) tags: Tag[] = [];
  @Lazy @Coerce(String, render) @Attr(t.int) size!: number;
  @Attr(String, { optional: true, output: false, groups: ['admin'] }) token?: string;
  cache = { hits: 0 };
  who = () => this;
}

const json = { note_id: 1, at: '2020-01-01', tags: [{ label: 'a' }], size: 'abc' };

test('a clone is equal, and shares nothing that can change', () => {
  const note = mapper.fromJSON(Note, { ...json, token: 't' }, { groups: ['admin'] });
  note.cache.hits = 2;
  const copy = mapper.clone(note);
  expect(copy).toBeInstanceOf(Note);
  expect(mapper.toJSON(copy)).toEqual(mapper.toJSON(note));
  expect([copy.token, copy.cache, copy.who() === copy]).toEqual(['t', { hits: 2 }, true]);
  for (const part of [(n) => n.at, (n) => n.tags, (n) => n.tags[0], (n) => n.cache]) {
    expect(part(copy)).not.toBe(part(note));
  }
  expect(issuesOf(() => (copy.id = 2))).toEqual(['readonly at $.note_id']);
});

test('collections, bytes and a codec’s values are copied, and sharing and cycles are kept', () => {
  class Money {
    readonly #cents: number;
    constructor(cents: number) {
      this.#cents = cents;
    }
    cents = () => this.#cents;
  }
  const money = t.codec(t.int, {
    is: (value) => value instanceof Money,
    inflate: (cents) => new Money(cents),
    deflate: (value) => value.cents(),
  });
  const Bag = defineClass('Bag', {
    set: t.set(Tag),
    map: t.map(Tag),
    bytes: Uint8Array,
    money,
    self: optional(() => Bag),
  });
  const bag: any = mapper.fromJSON(Bag, {
    set: [{ label: 'a' }],
    map: {},
    bytes: 'AQ==',
    money: 5,
  });
  bag.map.set('a', [...bag.set][0]);
  bag.self = bag;
  const copy = mapper.clone(bag);
  expect([
    copy.self === copy,
    copy.set.has(copy.map.get('a')),
    bag.set.has(copy.map.get('a')),
  ]).toEqual([true, true, false]);
  expect([copy.money.cents(), copy.money === bag.money, copy.bytes === bag.bytes]).toEqual([
    5,
    false,
    false,
  ]);
});

test('an unread lazy field stays unread, and keeps its path', () => {
  const [note, bad] = mapper.fromJSON([Note], [json, { ...json, size: true }]);
  const copy = mapper.clone(note);
  expect(render).not.toHaveBeenCalled();
  expect([copy.size, mapper.clone(copy).size, render.mock.calls.length]).toEqual([3, 3, 1]);
  expect(issuesOf(() => mapper.clone(bad).size)).toEqual(['type at $.1.size']);
});

test('kept keys and the lossless source come along', () => {
  const kept = mapper.fromJSON(Note, { ...json, x: 1 }, { unknownKeys: 'keep' });
  expect(mapper.toJSON(mapper.clone(kept))).toHaveProperty('x', 1);
  const text = JSON.stringify({ x: 1, ...json });
  const note = mapper.parse(Note, text, { lossless: true });
  const copy = mapper.clone(note);
  expect([copy.size, mapper.stringify(copy)]).toEqual([3, text]);
  copy.size = 4;
  expect([mapper.changes(copy), mapper.changes(note)]).toEqual([{ size: 4 }, {}]);
});

test('changes go by property name, are checked, and leave the original alone', () => {
  const note = mapper.fromJSON(Note, json);
  const copy = mapper.clone(note, { id: 2, at: '2021-01-01', tags: [{ label: 'b' }], token: 't' });
  expect([copy.id, copy.at.getUTCFullYear(), copy.token, note.id]).toEqual([2, 2021, 't', 1]);
  expect(copy.tags[0]).toBeInstanceOf(Tag);
  expect(mapper.clone(copy, { token: undefined, tags: undefined })).toMatchObject({ tags: [] });
  const bad: any = { id: 'x', size: true, at: undefined, note_id: 1 };
  expect(issuesOf(() => mapper.clone(note, bad))).toEqual([
    'type at $.id',
    'type at $.size',
    'type at $.at',
    'unknown_key at $.note_id',
  ]);
});

test('an immutable class is cloned with changes, and its hook judges them', () => {
  @Model({
    create: ({ from, to }) => new Range(from, to),
    after(self: Range) {
      if (self.from > self.to) throw new Error('backwards');
      Object.freeze(self);
    },
  })
  class Range {
    @Attr(t.int) from: number;
    @Attr(t.int) to: number;
    constructor(from: number, to: number) {
      this.from = from;
      this.to = to;
    }
  }
  const range = mapper.create(Range, { from: 1, to: 2 });
  expect(
    [mapper.clone(range), mapper.clone(range, { to: 3 })].map((r) => [r.to, Object.isFrozen(r)]),
  ).toEqual([
    [2, true],
    [3, true],
  ]);
  expect(issuesOf(() => mapper.clone(range, { to: 0 }))).toEqual(['constraint at $']);
});

test('a class that freezes itself in its constructor is cloned with changes too', () => {
  @Model({ create: ({ x }) => new Point(x) })
  class Point {
    @Attr(t.int) readonly x: number;
    constructor(x: number) {
      this.x = x;
      Object.freeze(this);
    }
  }
  expect(mapper.clone(new Point(1), { x: 2 }).x).toBe(2);
});

test('fields on the prototype are cloned', () => {
  const fields = { n: { type: t.int, lazy: true, coerce: true } } as const;
  const Row = defineClass('Row', fields, { accessors: 'prototype' });
  const row = mapper.fromJSON(Row, { n: '1' });
  const copy = mapper.clone(row);
  row.n = 2;
  expect([copy.n, row.n]).toEqual([1, 2]);
});

test('only an instance of a mapped class is cloned', () => {
  expect(() => mapper.clone({})).toThrow(DefinitionError);
});

test.each([undefined, 'prototype'] as const)(
  'with changes, built values are built again and given ones stay: %s',
  (accessors) => {
    const Row = defineClass(
      'Row',
      { x: t.int, twice: { type: t.int, lazy: (self: any) => self.x * 2 } },
      { accessors },
    );
    const built = mapper.fromJSON(Row, { x: 2 });
    expect(built.twice).toBe(4);
    expect(mapper.clone(built, { x: 5 }).twice).toBe(10);
    expect(mapper.clone(mapper.clone(built), { x: 6 }).twice).toBe(12);
    expect(mapper.clone(built, { x: 5, twice: 4 }).twice).toBe(4);
    expect(mapper.has(mapper.clone(built), 'twice')).toBe(true);
    expect(
      mapper.clone(mapper.fromJSON(Row, { x: 2, twice: 4 }, { force: true }), { x: 5 }).twice,
    ).toBe(4);
    built.twice = 4;
    expect(mapper.clone(built, { x: 5 }).twice).toBe(4);
  },
);
