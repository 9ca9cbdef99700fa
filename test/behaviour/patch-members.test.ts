// Which member of its union a patch leaves a value with, and what a diff makes of that.
import { defineClass, t } from 'embody';
import { errorOf, issuesOf, mapper } from '../support/mapper';

const lossless = { lossless: true };
const ownerOf = (v, options = {}): any => defineClass('Owner', { v }, options);
const read = (Owner, v, options = {}): any => mapper.fromJSON(Owner, { v }, options);

describe('a plain union', () => {
  const Card = defineClass('Card', { holder: String, number: String });
  const Bank = defineClass('Bank', { holder: String, iban: String, bic: String });
  const Owner = ownerOf(t.union(Card, Bank));
  const card = { holder: 'a', number: '1' };

  test('takes the member that the patch is written for, with the keys that both have', () => {
    const { v } = mapper.patch(read(Owner, card), { v: { iban: 'i', bic: 'b' } });
    expect(v).toStrictEqual(mapper.create(Bank, { holder: 'a', iban: 'i', bic: 'b' }));
  });

  test('refuses a part of that member', () => {
    const owner = read(Owner, card);
    expect(errorOf(() => mapper.patch(owner, { v: { iban: 'i' } })).message).toContain('$.v.bic');
    expect(owner.v).toStrictEqual(mapper.create(Card, card));
  });

  test('refuses a bad value for that member', () => {
    const Open = defineClass('Open', {}, { unknownKeys: 'keep' });
    const patch = { v: { holder: 'a', iban: 7, bic: 'b' } };
    for (const owner of [read(Owner, card), read(ownerOf(t.union(Open, Bank)), {})]) {
      const { v } = owner;
      expect(errorOf(() => mapper.patch(owner, patch)).message).toContain('$.v.iban');
      expect(owner.v).toBe(v);
    }
  });

  test.each([[[String]], [t.set(String)], [t.int]])(
    'takes that member beside one that is no object (%#)',
    (other) => {
      const owner = read(ownerOf(t.union(other, Card, Bank)), card);
      expect(mapper.patch(owner, { v: { iban: 'i', bic: 'b' } }).v).toBeInstanceOf(Bank);
    },
  );

  test.each([{ holder: 'b' }, { holder: 'b', other: 1 }, { ...card, holder: 'b', iban: 'i' }])(
    'keeps its instance under %j',
    (patch) => {
      const owner = read(Owner, card);
      const { v } = owner;
      expect(mapper.patch(owner, { v: patch }).v).toBe(v);
      expect({ ...v }).toEqual({ holder: 'b', number: '1' });
    },
  );

  test('gives a bad value its own path', () => {
    expect(issuesOf(() => mapper.patch(read(Owner, card), { v: { number: 1 } }))).toEqual([
      'type at $.v.number',
    ]);
  });

  test('keeps a member whose JSON lacks a hidden field that it requires', () => {
    const User = defineClass('User', { name: String, pw: { type: String, output: false } });
    const Guest = defineClass('Guest', { name: String });
    const owner = read(ownerOf(t.union(User, Guest)), { name: 'a', pw: 'p' });
    expect({ ...mapper.patch(owner, { v: { name: 'b' } }).v }).toEqual({ name: 'b', pw: 'p' });
  });

  test('goes by the patch’s alias where a value is made anew', () => {
    const name = { type: String, aliases: ['title'] };
    const [A, B] = ['a', 'b'].map((key) => defineClass(key, { name, [key]: t.int }));
    const owner = read(ownerOf(t.union(A, B)), { name: 'old', a: 1 });
    const { v } = mapper.patch(owner, { v: { title: 'new', a: null, b: 2 } });
    expect({ ...v }).toEqual({ name: 'new', b: 2 });
  });

  test('takes null as a value where the member that the patch is written for does', () => {
    const A = defineClass('A', {
      a: { type: t.int, optional: true },
      note: { type: String, nullable: true },
    });
    const B = defineClass('B', { b: { type: t.int, nullable: true, name: ['inner', 'b'] } });
    const owner = read(ownerOf(t.union(A, B)), { a: 1, note: 'n' });
    const { v } = mapper.patch(owner, { v: { a: null, note: null, inner: { b: null } } });
    expect(v).toStrictEqual(mapper.create(B, { b: null }));
  });

  test('of codecs goes by what is on their wires', () => {
    const boxed = (type, name) =>
      t.codec(type, {
        is: (value: any) => value?.name === name,
        inflate: (content) => ({ name, content }),
        deflate: ({ content }: any) => content,
      });
    const owner = read(ownerOf(t.union(boxed(Card, 'card'), boxed(Bank, 'bank'))), card);
    expect(mapper.patch(owner, { v: { number: '2' } }).v.content.number).toBe('2');
    expect(mapper.patch(owner, { v: { iban: 'i', bic: 'b' } }).v.name).toBe('bank');
    expect(mapper.patch(owner, { v: { iban: 'j' } }).v.content).toMatchObject({
      iban: 'j',
      bic: 'b',
    });
  });
});

describe('the fallback of a tagged union', () => {
  const User = defineClass('User', {
    name: String,
    note: { type: String, optional: true, nullable: true },
    pw: { type: String, optional: true, output: false },
  });
  const Owner = ownerOf(t.tagged('kind', { bot: defineClass('Bot', {}) }, { fallback: User }));
  const user = { kind: 'new', name: 'a', note: 'n', pw: 'p' };

  test('has no changes until it is edited', () => {
    const owner = read(Owner, user, lossless);
    expect(mapper.changes(owner)).toEqual({});
    owner.v.name = 'b';
    expect(mapper.changes(owner)).toEqual({ v: { name: 'b' } });
  });

  test('cannot lose a nullable field by a diff', () => {
    const after = read(Owner, { ...user, note: undefined });
    expect(issuesOf(() => mapper.diff(read(Owner, user), after))).toEqual([
      'constraint at $.v.note',
    ]);
  });

  test('is patched in place, also with another tag that is not listed', () => {
    const owner = mapper.patch(read(Owner, user), { v: { kind: 'newer', note: null, other: 1 } });
    expect(owner.v.pw).toBe('p');
    expect(mapper.toJSON(owner)).toEqual({ v: { kind: 'newer', name: 'a', note: null } });
  });
});

describe.each([lossless, { unknownKeys: 'keep' } as const])(
  'a root that has its tag, by %j',
  (options) => {
    const Square = defineClass('Square', { size: t.int });

    test.each([{}, { kind: String }])('is refused another class’s tag: %p', (fields) => {
      const Circle = defineClass('Circle', { size: t.int, ...fields });
      const Shape = t.tagged('kind', { circle: Circle, ring: Circle, square: Square });
      const circle = mapper.fromJSON(Shape, { kind: 'circle', size: 1 }, options);
      for (const kind of ['square', 'star', null]) {
        const patch = () => mapper.patch(circle, { kind, size: 2 });
        expect(issuesOf(patch)).toContain('constraint at $.kind');
      }
      expect(mapper.toJSON(circle)).toEqual({ kind: 'circle', size: 1 });
      mapper.patch(circle, { kind: 'ring', size: 2 });
      expect(mapper.toJSON(circle)).toEqual({ kind: 'ring', size: 2 });
    });
  },
);
