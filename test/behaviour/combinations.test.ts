import { Attr, Coerce, DefinitionError, Lazy, Mapper, Model, Obj, t } from 'embody';
import { errorOf, issuesOf, mapper } from '../support/mapper';

class User {
  @Attr(String) name!: string;
  @Attr(String, { output: false }) password!: string;
}
class Named {
  @Attr(String) name!: string;
}
class Circle {
  @Attr(Number) radius!: number;
}
class Square {
  @Attr(Number) side!: number;
  @Attr(Number) get area() {
    return this.side ** 2;
  }
}

const newUser = () => mapper.fromJSON(User, { name: 'a', password: 'secret' });
const REMEMBERING = [{ unknownKeys: 'keep' }, { lossless: true }] as const;

describe('a secret stays in', () => {
  test.each(REMEMBERING)('under a key that no field takes, with %j', (options) => {
    const named = mapper.fromJSON(Named, { name: 'x', owners: [newUser()] }, options);
    expect(mapper.stringify(named)).toBe('{"name":"x","owners":[{"name":"a"}]}');
    expect(mapper.stringify(mapper.fromJSON(Named, newUser(), options))).toBe('{"name":"a"}');
  });

  test('inside a Map, a Set or a wrapper with its own toJSON', () => {
    class Page {
      toJSON = () => ({ items: [newUser()] });
    }
    const amount = new (class {
      toJSON = () => '1.50';
    })();
    const value = [new Map([['a', newUser()]]), new Set([newUser()]), new Page(), amount];
    const user = { name: 'a' };
    expect(mapper.toJSON(value, { type: t.unknown })).toEqual([
      { a: user },
      [user],
      { items: [user] },
      amount,
    ]);
  });

  test('in the error of a lazy field below it', () => {
    class Card {
      @Lazy @Attr(t.int) pin!: number;
    }
    class Wallet {
      @Obj(Card, { output: false }) card!: Card;
    }
    const { card } = mapper.fromJSON(Wallet, { card: { pin: 'secret' } });
    expect(errorOf(() => card.pin).message).toBe('$.card.pin: expected an integer, got a string');
  });
});

describe('with two namings', () => {
  class Account {
    @Attr(String) userName!: string;
    @Attr(String, { input: false }) userRole?: string;
  }

  test('a lossless instance is patched by the names that it was read by', () => {
    const account = mapper.fromJSON(
      Account,
      { user_name: 'a' },
      { lossless: true, naming: 'snake_case' },
    );
    expect(issuesOf(() => mapper.patch(account, { user_name: [1] }))).toEqual([
      'type at $.user_name',
    ]);
    expect(mapper.patch(account, { user_name: 'b' }).userName).toBe('b');
  });

  test('a kept key never passes for a field', () => {
    const account = mapper.fromJSON(
      Account,
      { userName: 'a', user_role: 'admin' },
      { unknownKeys: 'keep' },
    );
    expect(mapper.toJSON(account, { naming: 'snake_case' })).toEqual({ user_name: 'a' });
  });
});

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

test('a plain copy keeps its getters and its tag, or says that it has none', () => {
  const type = t.tagged('kind', { circle: Circle, square: Square }, { fallback: Named });
  const square = mapper.fromJSON(type, { kind: 'square', side: 2 });
  expect(mapper.toJSON({ ...square }, { type })).toEqual({ kind: 'square', side: 2, area: 4 });
  expect(issuesOf(() => mapper.toJSON({ side: 2, radius: 1 }, { type }))).toEqual([
    'missing at $.kind',
  ]);
});

describe('a constructor that freezes', () => {
  @Model({ create: ({ amount }: any) => new Money(amount) })
  class Money {
    @Attr(Number) amount: number;
    constructor(amount: number) {
      this.amount = amount;
      Object.freeze(this);
    }
  }

  test.each(REMEMBERING)('still remembers with %j', (options) => {
    const money = mapper.fromJSON(Money, { amount: 1, note: 'x' }, options);
    expect(mapper.toJSON([money, new Money(2)])).toEqual([{ amount: 1, note: 'x' }, { amount: 2 }]);
  });

  test('a subclass needs a create of its own', () => {
    class Fee extends Money {}
    expect(() => mapper.fromJSON(Fee, { amount: 1 })).toThrow(DefinitionError);
  });
});

test('a coercion may call the mapper, and a failed call leaves nothing behind', () => {
  class Outer {
    @Coerce(String, (text) => (Mapper.tryFromJSON(Circle, text).ok ? { radius: 1 } : { radius: 0 }))
    @Obj(Circle)
    circle!: Circle;
    @Attr(t.int) after!: number;
  }
  for (const [text, radius] of [
    ['{"radius":1}', 1],
    ['{}', 0],
    ['{"radius":1}', 1],
  ]) {
    expect(mapper.fromJSON(Outer, { circle: text, after: 1 }).circle.radius).toBe(radius);
    expect(issuesOf(() => mapper.fromJSON([Outer], [{ circle: text }]))).toEqual([
      'missing at $.0.after',
    ]);
  }
});
