import { defineClass, PartialType, t } from 'embody';
import { issuesOf, mapper } from '../support/mapper';

const read = (fields, query: string, options?): any =>
  mapper.fromForm(
    typeof fields === 'function' ? fields : defineClass('Form', fields),
    new URLSearchParams(query),
    options,
  );

const Size = t.enum(['s', 'm']);

test('a blank clears a nullable field of an update, and leaves any other alone', () => {
  const Task = defineClass('Task', { due: { type: Date, nullable: true }, n: t.int });
  expect(read(PartialType(Task), 'due=&n=')).toEqual({ due: null });
  expect(read(PartialType(Task), '')).toEqual({});
});

test('a blank element is null where it may be, in any container', () => {
  const maybe = t.nullable(t.int);
  const query = 'q[0]=&q[1]=5';
  expect(read({ q: [maybe] }, query).q).toEqual([null, 5]);
  expect(read({ q: [t.union(t.int, t.literal(null))] }, 'q=&q=5').q).toEqual([null, 5]);
  expect(read({ q: t.tuple(maybe, maybe) }, query).q).toEqual([null, 5]);
  expect(read({ q: t.set(maybe) }, query).q).toEqual(new Set([null, 5]));
  expect(read({ q: t.record(maybe) }, query).q).toEqual({ 0: null, 1: 5 });
  expect([...read({ q: t.map(t.int, maybe) }, query).q]).toEqual([
    [0, null],
    [1, 5],
  ]);
});

test('unanswered radios and no file are null for a required field that may be', () => {
  const fields = { size: { type: Size, nullable: true }, photo: t.nullable(File) };
  expect(read(fields, '')).toEqual({ size: null, photo: null });
});

test('a blank option is no new member of an enum', () => {
  for (const options of [{ fallback: 'other' }, { open: true }]) {
    expect(read({ size: { type: t.enum(['s'], options), optional: true } }, 'size=')).toEqual({});
  }
});

describe('a checkbox as the tag', () => {
  const Gift = defineClass('Gift', { to: String });
  const Plain = defineClass('Plain', { wrapped: Boolean });

  test.each([
    [
      'pairs',
      t.tagged('gift', [
        [true, Gift],
        [false, Plain],
      ]),
    ],
    ['keys', t.tagged('gift', { true: Gift, false: Plain })],
  ])('by %s', (_, type) => {
    const classFor = (query) => mapper.fromForm(type, new URLSearchParams(query)).constructor;
    expect(['gift=on&to=a', 'gift=off&gift=on&to=a', 'to=a', ''].map(classFor)).toEqual([
      Gift,
      Gift,
      Plain,
      Plain,
    ]);
    expect(read({ order: type }, '').order).toBeInstanceOf(Plain);
  });

  test('as a literal in a union', () => {
    const On = defineClass('On', { gift: t.literal(true), to: String });
    const Off = defineClass('Off', { gift: t.literal(false) });
    expect(mapper.fromForm(t.union(Off, On), new URLSearchParams('gift=on&to=a'))).toBeInstanceOf(
      On,
    );
  });
});

test('what a coercion splits is converted', () => {
  expect(
    read({ ids: t.coerce([t.int], String, (text) => text.split(',')) }, 'ids=1,2').ids,
  ).toEqual([1, 2]);
});

test('a name and one that starts with it are both read, as dirname sends them', () => {
  const fields = { comment: String, direction: { type: String, name: 'comment.dir' } };
  expect(read(fields, 'comment=Hi&comment.dir=ltr')).toEqual({ comment: 'Hi', direction: 'ltr' });
});

test('React’s own inputs are passed over', () => {
  expect(read({ n: t.int }, '$ACTION_REF_1=&$ACTION_1:0={}&n=1', { unknownKeys: 'error' })).toEqual(
    { n: 1 },
  );
});

describe("blanks: 'absent'", () => {
  const absent = { blanks: 'absent' } as const;
  const fields = {
    note: { type: String, optional: true },
    city: { type: String, default: 'Oslo' },
    motto: { type: String, nullable: true },
    tags: [String],
  };
  const query = 'note=&city=&motto=&tags=&tags=a';
  const expected = { city: 'Oslo', motto: null, tags: ['a'] };

  test('on a call or a class, takes a blank string for absent', () => {
    expect(read(fields, query, absent)).toEqual(expected);
    expect(read(defineClass('Form', fields, absent), query)).toEqual(expected);
    expect(issuesOf(() => read({ name: String, n: t.int }, 'name=&n=', absent))).toEqual([
      'missing at $.name',
      'missing at $.n',
    ]);
  });

  test('takes a group whose inputs are all blank for one blank, if it may be skipped', () => {
    const Address = defineClass('Address', { street: String, zip: t.int, shared: Boolean });
    const home = (options) => ({ home: { type: Address, ...options } });
    const skipped = 'home.street=&home.zip=';
    expect(read(home({ optional: true }), skipped, absent)).toEqual({});
    expect(read(home({ nullable: true }), skipped, absent)).toEqual({ home: null });
    expect(read(home({ optional: true, flatten: 'home_' }), 'home_zip=', absent)).toEqual({});

    const both = ['missing at $.home.street', 'missing at $.home.zip'];
    expect(issuesOf(() => read(home({}), skipped, absent))).toEqual(both);
    const begun = `${skipped}&home.shared=on`;
    expect(issuesOf(() => read(home({ optional: true }), begun, absent))).toEqual(both);
    expect(issuesOf(() => read(home({ optional: true }), skipped))).toEqual(['type at $.home.zip']);
  });

  test('needs standard coercions, and leaves the program’s own values alone', () => {
    const Row = defineClass(
      'Row',
      { note: { type: String, optional: true } },
      { checkWrites: true },
    );
    expect(mapper.fromJSON(Row, { note: '' }, absent).note).toBe('');
    const row = mapper.fromJSON(Row, { note: '' }, { ...absent, coerce: true });
    expect(row.note).toBeUndefined();
    row.note = '';
    expect(row.note).toBe('');
  });
});

describe('a blank that stands for null', () => {
  const Rating = defineClass('Rating', { stars: t.nullable(t.int) }, { transparent: true });
  const stars = t.codec(t.nullable(t.int), {
    is: (value) => typeof value === 'symbol',
    inflate: (count) => Symbol.for(`${count} stars`),
    deflate: (value: symbol) => parseInt(value.description!) || null,
  });

  test.each([
    ['a transparent class', Rating, Object.assign(new Rating(), { stars: null })],
    ['a codec', stars, Symbol.for('null stars')],
  ])('is converted by %s, as a null in JSON is', (_, type, rating) => {
    for (const lazy of [false, true]) {
      const Review = defineClass('Review', { rating: { type: type as any, lazy } });
      const coerced = mapper.fromJSON(Review, { rating: '' }, { coerce: true });
      for (const review of [read(Review, 'rating='), coerced]) {
        expect(review.rating).toStrictEqual(rating);
        expect(mapper.toJSON(review)).toEqual({ rating: null });
      }
    }
  });

  test('is tested by a refinement', () => {
    const Review = defineClass('Review', {
      rating: t.refine(t.nullable(t.int), (count) => count !== null, 'a rating'),
    });
    expect(issuesOf(() => read(Review, 'rating='))).toEqual(['constraint at $.rating']);
  });

  test('is null for a refinement of a nullable type, wherever that stands', () => {
    const rating = t.refine(t.nullable(t.int), (count) => count !== 0, 'a rating');
    const Review = defineClass('Review', { rating, past: [rating], parts: t.record(rating) });
    expect(read(Review, 'past[0]=&past[1]=2&parts[food]=')).toEqual({
      rating: null,
      past: [null, 2],
      parts: { food: null },
    });
    expect(read(PartialType(Review), 'rating=')).toEqual({ rating: null });
  });
});

describe('a default of "" under coercion', () => {
  const Note = defineClass('Note', { text: String }, { args: ['text'], transparent: true });
  const words = t.codec(String, {
    is: (value) => value instanceof Set,
    inflate: (text) => new Set(text.split(' ').filter(Boolean)),
    deflate: (set: Set<string>) => [...set].join(' '),
  });

  describe.each([
    ['a transparent class', Note],
    ['a codec', words],
  ])('is a value for %s', (_, type) => {
    test.each([
      [{}, {}],
      [{ lazy: true }, {}],
      [{ optional: true }, {}],
      [{ nullable: true }, {}],
      [{}, { args: ['note'] }],
    ])('with %j, in a class with %j', (field, model) => {
      const note = { type, coerce: true, default: '', ...field };
      const Order = defineClass('Order', { note: note as any }, model as any);
      const patched = mapper.patch(read(Order, 'note=x'), { note: '' });
      // In a patch, a blank unsets an optional field, as null does.
      expect(mapper.toJSON(patched)).toEqual('optional' in field ? {} : { note: '' });
      for (const order of [read(Order, ''), read(Order, 'note='), mapper.create(Order)]) {
        expect(mapper.toJSON(order)).toEqual({ note: '' });
        expect(mapper.toJSON(order, { omitDefaults: true })).toEqual({});
      }
    });
  });

  test('is still a blank for a type that refuses it', () => {
    const due = { type: Date, coerce: true, optional: true, default: '' };
    expect(read({ due }, '').due).toBeUndefined();
  });
});
