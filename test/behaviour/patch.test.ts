import { Attr, Coerce, defineClass, Lazy, Model, Obj, t } from 'embody';
import { deepFreeze, issuesOf, mapper } from '../support/mapper';

const changed = jest.fn();
beforeEach(() => changed.mockClear());

class Address {
  @Attr(String, { onChange: changed }) city!: string;
  @Attr(String, { nullable: true }) zip!: string | null;
  @Attr(String, { optional: true }) floor?: string;
}
@Model({
  naming: 'snake_case',
  after(self: User) {
    self.label = `${self.fullName}/${self.size}`;
    if (self.size > 99) throw new Error('too big');
  },
})
class User {
  @Attr(t.int, { readonly: true }) id!: number;
  @Attr(String, { onChange: changed }) fullName!: string;
  @Attr(t.int) size = 16;
  @Attr(String, { default: 'en' }) locale!: string;
  @Attr(String, { input: false }) label!: string;
  @Obj(Address) home!: Address;
  @Obj(Address, { optional: true }) work?: Address;
  @Attr(t.map(Date), { default: {} }) visits!: Map<string, Date>;
  @Lazy @Coerce @Attr([t.int], { optional: true }) scores?: number[];
}
const json = {
  id: 1,
  full_name: 'A',
  size: 2,
  locale: 'fr',
  home: { city: 'X', zip: '1', floor: '2' },
  visits: { a: '2020-01-01' },
  scores: [1],
};
const make = () => mapper.fromJSON(User, json);

test('a patch changes what it names, in place', () => {
  const user = make();
  const { home } = user;
  const patch = deepFreeze({
    full_name: 'B',
    label: 'x',
    home: { city: 'Y' },
    visits: { a: null, b: '2021-01-01' },
    scores: '3',
  });
  expect(mapper.patch(user, patch)).toBe(user);
  expect(user.home).toBe(home);
  expect(user).toMatchObject({
    fullName: 'B',
    size: 2,
    label: 'B/2',
    home: { city: 'Y', zip: '1' },
    scores: [3],
  });
  expect([...user.visits]).toEqual([['b', new Date('2021-01-01Z')]]);
  expect(changed.mock.calls.map(([, value, old]) => [value, old])).toEqual([
    ['B', 'A'],
    ['Y', 'X'],
  ]);
});

test('null sets a nullable field, unsets an optional one and brings back a default', () => {
  const user = mapper.patch(
    make(),
    '{"home":{"zip":null,"floor":null},"size":null,"locale":null,"scores":null,"work":{"city":"W","zip":null,"floor":null}}',
  );
  expect(mapper.toJSON(user)).toEqual({
    ...(mapper.toJSON(make()) as object),
    home: { city: 'X', zip: null },
    work: { city: 'W', zip: null },
    size: 16,
    label: 'A/16',
    locale: 'en',
    scores: undefined,
  });
});

test.each([
  [{ size: 'x' }, 'type at $.size'],
  [{ id: 2 }, 'readonly at $.id'],
  [{ full_name: null }, 'type at $.full_name'],
  [{ work: { zip: null } }, 'missing at $.work.city'],
  [{ scores: ['x'] }, 'type at $.scores.0'],
  [{ size: 100 }, 'constraint at $'],
  [{ other: 1 }, 'unknown_key at $.other'],
])('a patch with %j changes nothing and fires no onChange', (bad, issue) => {
  const user = make();
  const patch = {
    full_name: 'B',
    locale: 'de',
    home: { city: 'Y', floor: null },
    visits: { a: null },
    ...bad,
  };
  expect(issuesOf(() => mapper.patch(user, patch, { unknownKeys: 'error' }))).toEqual([issue]);
  expect(user).toStrictEqual(make());
  expect(changed).not.toHaveBeenCalled();
});

test('a patch must be an object', () => {
  expect(issuesOf(() => mapper.patch(make(), []))).toEqual(['type at $']);
});

test('a new tag gives a new class, and the same tag does not', () => {
  const Circle = defineClass('Circle', { size: t.int, name: String });
  const Square = defineClass('Square', { side: t.int, name: String });
  const Logo = defineClass(
    'Logo',
    { shape: t.tagged('kind', { circle: Circle, square: Square }) },
    { unknownKeys: 'error' },
  );
  const logo = mapper.fromJSON(Logo, { shape: { kind: 'circle', size: 1, name: 'n' } });
  const { shape } = logo;
  mapper.patch(logo, { shape: { size: 2 } });
  mapper.patch(logo, { shape: { kind: 'circle', name: 'm' } }, { unknownKeys: 'error' });
  expect(logo.shape).toBe(shape);
  expect(issuesOf(() => mapper.patch(logo, { shape: { kind: 'star' } }))).toEqual([
    'unknown_tag at $.shape.kind',
  ]);
  mapper.patch(logo, { shape: { kind: 'square', side: 3, size: null } });
  expect(logo.shape).toStrictEqual(mapper.create(Square, { side: 3, name: 'm' }));
});

describe('the cases of RFC 7396', () => {
  const optional = (type) => ({ type, optional: true });
  const Loose = defineClass(
    'Loose',
    Object.fromEntries([...'abe'].map((key) => [key, optional(t.unknown)])),
  );
  const Inner = defineClass('Inner', {
    b: optional(String),
    c: optional(String),
    bb: optional(t.record(String)),
  });
  const Typed = defineClass('Typed', {
    a: optional(t.union(String, t.int, Inner, [t.unknown])),
    b: optional(String),
    e: { type: String, optional: true, nullable: true },
  });
  const Empty = defineClass('Empty', {}, { unknownKeys: 'keep' });
  const cases = [
    [{ a: 'b' }, { a: 'c' }, { a: 'c' }],
    [{ a: 'b' }, { b: 'c' }, { a: 'b', b: 'c' }],
    [{ a: 'b' }, { a: null }, {}],
    [{ a: 'b', b: 'c' }, { a: null }, { b: 'c' }],
    [{ a: ['b'] }, { a: 'c' }, { a: 'c' }],
    [{ a: 'c' }, { a: ['b'] }, { a: ['b'] }],
    [{ a: { b: 'c' } }, { a: { b: 'd', c: null } }, { a: { b: 'd' } }],
    [{ a: [{ b: 'c' }] }, { a: [1] }, { a: [1] }],
    [{ e: null }, { a: 1 }, { e: null, a: 1 }],
    [{}, { a: { bb: { ccc: null } } }, { a: { bb: {} } }],
  ];
  describe.each([Loose, Typed, Empty])('%p', (type) => {
    test.each(cases)('%j patched with %j', (original, patch, result) => {
      const instance = mapper.fromJSON(type, deepFreeze(original));
      expect(mapper.toJSON(mapper.patch(instance, deepFreeze(patch)))).toEqual(result);
    });
  });
});

test('t.partial gives a plain object of just the fields that were sent', () => {
  const type = t.partial(User);
  const changes = mapper.fromJSON(type, { full_name: 'B', scores: '1', label: 'x' });
  expect(changes).toStrictEqual({ fullName: 'B', scores: [1] });
  expect(mapper.toJSON(changes, { type })).toEqual({ full_name: 'B', scores: [1] });
  expect(issuesOf(() => mapper.fromJSON(type, { size: 'x', home: {} }))).toEqual([
    'type at $.size',
    'missing at $.home.city',
    'missing at $.home.zip',
  ]);
});

test('an instance of another class is a patch by property names, of the fields that both have', () => {
  const fields = {
    fullName: { type: String, name: 'full_name' },
    password: { type: String, output: false },
    age: t.int,
  };
  const User = defineClass('User', fields);
  const Update = defineClass('Update', {
    fullName: fields.fullName,
    password: fields.password,
    again: String,
    age: { type: t.int, input: false, default: 0 },
  });
  const user = mapper.fromJSON(User, { full_name: 'a', password: 'p', age: 1 }, { lossless: true });
  const update = mapper.fromJSON(Update, { full_name: 'b', password: 'q', again: 'q' });
  for (const changed of [mapper.clone(user, update), mapper.patch(user, update)]) {
    expect([mapper.toJSON(changed), changed.password]).toEqual([{ full_name: 'b', age: 1 }, 'q']);
  }
});

test('the fields after a rest field are converted and checked', () => {
  const cents = t.codec(t.int, {
    is: Number.isFinite,
    inflate: (n) => n / 100,
    deflate: (n) => n * 100,
  });
  const Item = defineClass('Item', {
    others: { type: t.record(String), rest: true },
    price: cents,
  });
  const item = mapper.fromJSON(Item, { price: 100 });
  expect(mapper.patch(item, { price: 250, z: 'a' })).toEqual({ others: { z: 'a' }, price: 2.5 });
  expect(issuesOf(() => mapper.patch(item, { price: 0.5, z: 'b' }))).toEqual(['type at $.price']);
});

test('a deep patch through flattened fields works, or is over a limit and changes nothing', () => {
  const Link: any = defineClass('Link', { n: t.int, next: { type: () => Node, optional: true } });
  const Node: any = defineClass('Node', { link: { type: Link, flatten: true } });
  const chain = (n) => Array.from({ length: 450 }).reduce((next) => ({ n, next }), { n });
  const node: any = mapper.fromJSON(Node, chain(1));
  let wanted = chain(2);
  try {
    mapper.patch(node, wanted);
  } catch (error: any) {
    expect(error.issues).toMatchObject([{ code: 'limit' }]);
    wanted = chain(1);
  }
  expect(JSON.stringify(mapper.toJSON(node))).toBe(JSON.stringify(wanted));
});

test('a lossless array of fields keeps a null that is a value', () => {
  const Pair = defineClass('Pair', { last: { type: t.int, name: ['at', 1], nullable: true } });
  const pair = mapper.fromJSON(Pair, { at: [null, null] }, { lossless: true });
  expect(mapper.toJSON(mapper.patch(pair, { at: [null, null] }))).toEqual({ at: [null, null] });
});

class Circle {
  @Attr(Number) radius!: number;
}

class Square {
  @Attr(Number) side!: number;
  @Attr(Number) get area() {
    return this.side ** 2;
  }
}

describe('a patch', () => {
  test('gives a coercion the values that are meant for it', () => {
    class Drawing {
      @Coerce((value: any) => value.data ?? value) @Obj(Circle) wrapped!: Circle;
      @Coerce(t.record(Number), ({ r }) => ({ radius: r })) @Obj(Circle) short!: Circle;
    }
    const drawing = mapper.fromJSON(Drawing, { wrapped: { radius: 1 }, short: { r: 1 } });
    mapper.patch(drawing, { wrapped: { data: { radius: 2 } }, short: { r: 3 } });
    expect([drawing.wrapped.radius, drawing.short.radius]).toEqual([2, 3]);
  });

  test('may turn one member of a union into another', () => {
    class Drawing {
      @Obj(t.union(Circle, Square)) shape!: Circle | Square;
    }
    const drawing = mapper.fromJSON(Drawing, { shape: { radius: 1 } });
    const { shape } = drawing;
    expect(mapper.patch(drawing, { shape: { radius: 2 } }).shape).toBe(shape);
    expect(mapper.patch(drawing, { shape: { radius: null, side: 2 } }).shape).toBeInstanceOf(
      Square,
    );
  });

  test('may repeat a readonly value, but cannot guess at a secret one', () => {
    class Row {
      @Attr(Date, { readonly: true }) made!: Date;
      @Attr(String, { readonly: true, output: false }) key!: string;
    }
    const row = mapper.fromJSON(Row, { made: '2020-01-01', key: 'k' });
    expect(mapper.patch(row, mapper.toJSON(row))).toBe(row);
    expect(issuesOf(() => mapper.patch(row, { made: '2021-01-01', key: 'k' }))).toEqual([
      'readonly at $.made',
      'readonly at $.key',
    ]);
  });
});
