// Classes whose constructors take their fields: reading, writing and describing them.
import { Attr, Coerce, DefinitionError, defineClass, Lazy, Model, Obj } from 'embody';
import { OmitType, PartialType, t } from 'embody';
import { errorOf, issuesOf, mapper } from '../support/mapper';

const calls: unknown[][] = [];
beforeEach(() => (calls.length = 0));

@Model({ args: { cents: t.int, currency: { type: String, optional: true } } })
class Money {
  private constructor(
    readonly cents: number,
    readonly currency = 'EUR',
  ) {
    // eslint-disable-next-line prefer-rest-params
    calls.push([...arguments]);
    if (cents < 0) throw new RangeError('money is never negative');
  }
}

@Model({ args: ['id', 'lines'] })
class Order {
  readonly #id: string;
  readonly #lines: Money[];
  @Attr(String) status = 'new';
  @Attr(String) customer!: string;
  @Lazy @Attr(Date, { optional: true }) paid?: Date;

  constructor(id: string, lines: Money[]) {
    if (lines.length === 0) throw new Error('an order has lines');
    this.#id = id;
    this.#lines = [...lines];
  }

  @Attr(String) get id() {
    return this.#id;
  }

  @Obj([Money]) get lines() {
    return [...this.#lines];
  }

  @Attr(t.int) get count() {
    return this.#lines.length;
  }
}

const order = { id: 'a', lines: [{ cents: 1, currency: 'USD' }], customer: 'c' };

describe('args', () => {
  test('calls the constructor once for each instance, and never without arguments', () => {
    mapper.prepare(Money);
    mapper.describe(Money).fields.map(({ required }) => required);
    mapper.toJSONSchema(PartialType(Money));
    mapper.fromJSON(OmitType(Money, ['currency']), { cents: 1 });
    const all = mapper.fromJSON([Money], [{ cents: 1, currency: 'USD' }, { cents: 2 }]);
    expect(mapper.toJSON(all, { omitDefaults: true })).toEqual([
      { cents: 1, currency: 'USD' },
      { cents: 2, currency: 'EUR' },
    ]);
    expect(calls).toEqual([
      [1, 'USD'],
      [2, undefined],
    ]);
  });

  test('checks the arguments first, and reports what the constructor throws at the object', () => {
    const read = () => mapper.fromJSON([Money], [{ cents: 'x' }, {}, { cents: -1 }]);
    expect(issuesOf(read)).toEqual([
      'type at $.0.cents',
      'missing at $.1.cents',
      'constraint at $.2',
    ]);
    expect(calls).toEqual([[-1, undefined]]);
    expect(errorOf(read).issues[2]).toMatchObject({
      message: 'money is never negative',
      cause: expect.any(RangeError),
    });
  });

  test('writes an argument from its getter, and sets the other fields afterwards', () => {
    const read = mapper.fromJSON(Order, { ...order, count: 'ignored', paid: '2020-01-01' });
    expect(read.lines[0]).toBeInstanceOf(Money);
    const whole = { ...order, status: 'new', count: 1, paid: '2020-01-01T00:00:00.000Z' };
    expect([mapper.toJSON(read), mapper.toJSON(mapper.clone(read))]).toEqual([whole, whole]);
    expect(mapper.fromJSON(Order, { ...order, status: 'paid' }).status).toBe('paid');
  });

  test('requires another field that has no initializer', () => {
    expect(issuesOf(() => mapper.fromJSON(Order, { ...order, customer: undefined }))).toEqual([
      'missing at $.customer',
    ]);
  });

  test('describes an argument as input, although it has no setter', () => {
    const { properties, required } = mapper.toJSONSchema(Order) as any;
    expect([Object.keys(properties).sort(), required]).toEqual([
      ['customer', 'id', 'lines', 'paid', 'status'],
      ['id', 'lines'],
    ]);
  });

  test('holds in forms, streams, create and lossless', async () => {
    const form = mapper.toForm(mapper.fromJSON(Order, order));
    expect(mapper.fromForm(Order, form).lines[0].cents).toBe(1);
    expect((await mapper.stream(Money, '[{"cents":3}]').next()).value).toBeInstanceOf(Money);
    expect(issuesOf(() => mapper.create(Money, { cents: -1 }))).toEqual(['constraint at $']);
    const json = { extra: 1, ...order, lines: [{ note: 'n', cents: 1 }] };
    const read = mapper.fromJSON(Order, json, { lossless: true });
    expect([mapper.stringify(read), mapper.changes(read)]).toEqual([JSON.stringify(json), {}]);
  });

  test('gives a derived class plain fields for the arguments', () => {
    const update = mapper.fromJSON(PartialType(Order), { id: 'b' });
    expect(mapper.toJSON(update)).toEqual({ id: 'b' });
  });

  test('puts parameter properties first in JSON', () => {
    @Model({ args: { id: t.int } })
    class Row {
      @Attr(String) note = 'n';
      constructor(readonly id: number) {}
    }
    expect(JSON.stringify(new Row(1))).toBe('{"id":1,"note":"n"}');
  });

  test('coerces an argument once, even if the constructor reads it back', () => {
    @Model({ args: ['cents'] })
    class Price {
      @Coerce((euros: number) => euros * 100) @Attr(t.int) cents: number;
      readonly isFree: boolean;
      constructor(cents: number) {
        this.cents = cents;
        this.isFree = this.cents === 0;
      }
    }
    const price = mapper.fromJSON(Price, { cents: 2 });
    expect([price.cents, mapper.clone(price).cents]).toEqual([200, 200]);
  });

  test('leaves an argument unset if the constructor does', () => {
    @Model({ args: { note: { type: String, optional: true } } })
    class Row {
      note?: string;
      constructor(note?: string) {
        this.note = note || undefined;
      }
    }
    expect(mapper.fromJSON(Row, { note: '' }).note).toBeUndefined();
  });

  test('keeps no hidden argument that the constructor has only used', () => {
    @Model({ args: { password: { type: String, output: false } } })
    class Login {
      readonly size: number;
      constructor(password: string) {
        this.size = password.length;
      }
    }
    const login = mapper.fromJSON(Login, { password: 'abc' });
    expect({ ...login }).toEqual({ size: 3 });
    expect(() => mapper.clone(login)).toThrow('it has no property "password"');
  });

  test('is inherited, and gives way to a subclass’s create', () => {
    @Model({ args: { x: Number } })
    class Point {
      constructor(readonly x: number) {}
    }
    class Same extends Point {}
    @Model({ create: ({ x }: any) => new Twice(x, 2) })
    class Twice extends Point {
      constructor(x: number, factor: number) {
        super(x * factor);
      }
    }
    class Other extends Point {
      constructor(name: string, x: number) {
        super(x);
      }
    }
    expect([mapper.fromJSON(Same, { x: 1 }), mapper.fromJSON(Twice, { x: 1 }).x]).toStrictEqual([
      new Same(1),
      2,
    ]);
    expect(() => mapper.fromJSON(Other, { x: 1 })).toThrow('Give it args of its own');
  });

  test('gives a class from defineClass a constructor', () => {
    const Base = defineClass('Span', { from: t.int, to: t.int }, { args: ['from', 'to'] });
    class Span extends Base {
      constructor(from, to) {
        super(from, to);
        if (from > to) throw new Error('backwards');
      }
    }
    expect(mapper.fromJSON(Span, { to: 2, from: 1 })).toStrictEqual(new Span(1, 2));
    expect(issuesOf(() => mapper.fromJSON(Span, { from: 3, to: 2 }))).toEqual(['constraint at $']);
  });

  test('links a reference that is a property, and freezes after that', () => {
    const Author = defineClass('Author', { id: t.int });
    @Model({ immutable: true, args: { author: t.ref(Author) } })
    class Quote {
      constructor(readonly author: InstanceType<typeof Author>) {}
    }
    const Page = defineClass('Page', { quote: Quote, authors: [Author] });
    const page = mapper.fromJSON(Page, { quote: { author: 1 }, authors: [{ id: 1 }, { id: 2 }] });
    const copy = mapper.clone(page);
    mapper.patch(page, { quote: { author: 2 } });
    expect(page.quote.author).toBe(page.authors[1]);
    expect(copy.quote.author).toBe(copy.authors[0]);
    expect([page.quote, copy.quote].every(Object.isFrozen)).toBe(true);
  });
});

describe('a getter with no setter, under create', () => {
  function priceBy(create: (Price: any, fields: any) => object) {
    @Model({ create: (fields) => create(Price, fields) })
    class Price {
      readonly #state: { cents: number };
      constructor(state: { cents: number }) {
        this.#state = state;
      }
      @Attr(t.int) get cents() {
        return this.#state.cents;
      }
      @Attr(String) get label() {
        return `${this.cents} cents`;
      }
    }
    return Price;
  }

  test.each([
    ['by name', (Price, { cents }) => new Price({ cents })],
    ['through a method', (Price, fields) => new Price({ cents: fields.cents.valueOf() })],
    ['in the very object', (Price, fields) => new Price(fields)],
    ['in a copy', (Price, fields) => new Price({ ...fields })],
  ])('is read and checked if create takes it %s', (_, create) => {
    const Price = priceBy(create);
    const price = mapper.fromJSON(Price, { cents: 5, label: 0 });
    expect(mapper.toJSON(mapper.clone(price))).toEqual({ cents: 5, label: '5 cents' });
    expect(mapper.clone(price, { cents: 6 }).cents).toBe(6);
    expect(issuesOf(() => mapper.fromJSON([Price], [{ cents: 'x' }, {}]))).toEqual([
      'type at $.0.cents',
      'missing at $.1.cents',
    ]);
    expect(mapper.toJSONSchema(Price).required).toEqual(['cents']);
  });

  test('is refused where it cannot be told from a computed one', () => {
    const Price = priceBy((Price, fields) => {
      const state = { ...fields };
      if (typeof state.cents === 'function') throw new Error('no number');
      return new Price(state);
    });
    expect(() => mapper.fromJSON(Price, { cents: 5 })).toThrow('Add input: true');
  });
});

test('create and after get the call’s context', () => {
  const seen: unknown[] = [];
  const create = (fields, { context }) => (seen.push(context), Object.assign(new Row(), fields));
  const after = (_self, _fail, { context }) => seen.push(context);
  const Row: any = defineClass('Row', { n: t.int }, { create, after });
  mapper.patch(mapper.fromJSON<any>(Row, { n: 1 }, { context: 'read' }), {}, { context: 'patch' });
  expect(seen).toEqual(['read', 'read', 'patch']);
});

test.each([
  ['a number', t.int, 1],
  ['a date', Date, '2020-01-01'],
  ['a renamed key', { type: t.int, aliases: ['y'] }, 1],
  ['a default', { type: t.int, default: 1 }, undefined],
])('a constructor that freezes, and takes no fields, is told of args: %s', (_, type, x) => {
  class Point extends defineClass('Point', { x: type as any }) {
    constructor() {
      super();
      Object.freeze(this);
    }
  }
  expect(() => mapper.tryFromJSON(Point, { x })).toThrow(DefinitionError);
  expect(() => mapper.tryFromJSON([Point], [{ x }])).toThrow('@Model({ args:');
});

test.each([
  ['a number', t.int, 1],
  ['a date', Date, '2020-01-01'],
])('a constructor that throws, and takes no fields, is named with its error: %s', (_, type, x) => {
  class Point extends defineClass('Point', { x: type as any }) {
    constructor() {
      super();
      throw new TypeError('no canvas');
    }
  }
  expect(() => mapper.tryFromJSON(Point, { x })).toThrow(DefinitionError);
  expect(() => mapper.tryFromJSON([Point], [{ x }])).toThrow('new Point() threw (no canvas)');
});

describe('args beside create', () => {
  @Model({ args: { name: String }, create: (fields: any) => Team.named(fields) })
  class Team {
    @Attr(t.int, { default: 1 }) size!: number;

    private constructor(readonly name: string) {}

    static named(fields) {
      calls.push([fields]);
      if (!fields.name.trim()) throw new Error('a team has a name');
      return new Team(fields.name.trim());
    }
  }

  test('gives the factory just the arguments, and sets the other fields after it', () => {
    const team = mapper.fromJSON(Team, { name: ' Sales ', size: 3 });
    expect(calls).toEqual([[{ name: ' Sales ' }]]);
    expect(mapper.toJSON(team)).toEqual({ name: 'Sales', size: 3 });
  });

  test('goes through the factory on every route', () => {
    const team = mapper.fromJSON(Team, { name: 'Sales' });
    expect(mapper.clone(team, { name: ' Legal ' }).name).toBe('Legal');
    expect(errorOf(() => mapper.patch(team, { name: ' ' })).message).toContain('a team has a name');
    expect(mapper.patch(team, { name: ' Legal ' }).name).toBe('Legal');
  });
});

test('a derived class writes a getter over private state, from an instance of its source', () => {
  @Model({ args: { id: t.int } })
  class Visit {
    #status = 'booked';
    constructor(readonly id: number) {}
    @Attr(String) get status() {
      return this.#status;
    }
  }
  const json = mapper.toJSON(new Visit(1), { type: OmitType(Visit, ['id']) });
  expect(json).toEqual({ status: 'booked' });
});
