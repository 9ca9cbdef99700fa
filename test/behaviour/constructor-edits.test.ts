// Patches and changed copies of classes whose constructors take their fields, and of immutable ones.
import { Attr, defineClass, Lazy, Model, Obj, PartialType, t } from 'embody';
import { errorOf, issuesOf, mapper } from '../support/mapper';

const ownerOf = (v): any => defineClass('Owner', { v, n: { type: t.int, default: 0 } });
const read = (type, v, options = {}): any => mapper.fromJSON(ownerOf(type), { v }, options);

describe.each(['args', 'create'])('under %s', (way) => {
  const taking =
    (...keys: string[]) =>
    (target: any) =>
      Model(
        way === 'args'
          ? { args: keys }
          : { create: (f: any) => new target(...keys.map((key) => f[key])) },
      )(target);

  let serial = 0;

  @taking('from', 'to')
  class Span {
    @Attr(t.int) from: number;
    @Attr(t.int) to: number;
    @Attr(String) label: string;
    @Attr(t.int, { input: false }) middle: number;
    length: number;
    serial = serial++;
    made = new Date();
    events: string[] = [];

    constructor(from: number, to: number) {
      if (from > to) throw new RangeError('it ends before it starts');
      this.from = from;
      this.to = to;
      this.label = `from ${from}`;
      this.middle = Math.floor((from + to) / 2);
      this.length = to - from;
    }
  }

  const span = () => mapper.fromJSON(Span, { from: 1, to: 2, label: 'mine' });

  test('a patch that the constructor refuses changes nothing', () => {
    const value = span();
    const before = { ...value };
    expect(issuesOf(() => mapper.patch(value, { from: 9, label: 'new' }))).toEqual([
      'constraint at $',
    ]);
    expect(issuesOf(() => mapper.clone(value, { from: 9 }))).toEqual(['constraint at $']);
    expect({ ...value }).toEqual(before);
  });

  test('what the constructor works out follows, and all other state stays', () => {
    const value = span();
    value.events.push('moved');
    const wanted = { ...value, from: 3, to: 9, length: 6, middle: 6 };
    expect({ ...mapper.clone(value, { from: 3, to: 9 }) }).toEqual(wanted);
    expect(mapper.patch(value, { from: 3, to: 9 })).toBe(value);
    expect({ ...value }).toEqual(wanted);
  });

  test('a fault elsewhere in the patch undoes that', () => {
    const owner = read(Span, { from: 1, to: 2, label: 'mine' });
    const before = { ...owner.v };
    expect(issuesOf(() => mapper.patch(owner, { v: { to: 9 }, n: 'x' }))).toEqual(['type at $.n']);
    expect({ ...owner.v }).toEqual(before);
  });

  test('a DTO goes through the constructor too', () => {
    const update = (json) => mapper.fromJSON(PartialType(Span), json);
    expect(mapper.patch(span(), update({ to: 5 })).length).toBe(4);
    expect(issuesOf(() => mapper.patch(span(), update({ to: 0 })))).toEqual(['constraint at $']);
  });

  test.each([{}, { readonly: false, onChange() {} }])(
    'the constructor has the last word, with %j',
    (options) => {
      @taking('text')
      class Word {
        @Attr(String, options) text: string;
        constructor(text: string) {
          this.text = text.toLowerCase();
        }
      }
      const word = mapper.fromJSON(Word, { text: 'A' });
      const texts = [
        mapper.clone(word),
        mapper.clone(word, { text: 'X' }),
        mapper.patch(word, { text: 'Y' }),
      ];
      expect(texts.map(({ text }) => text)).toEqual(['a', 'x', 'y']);
    },
  );

  test('a value that the patch does not name is not put through the constructor twice', () => {
    @taking('name', 'password')
    class Login {
      @Attr(String) name: string;
      @Attr(String, { output: false }) password: string;
      constructor(name: string, password: string) {
        this.name = name;
        this.password = `hash of ${password}`;
      }
    }
    const login = mapper.fromJSON(Login, { name: 'a', password: 'p' });
    expect(mapper.clone(login, { name: 'b' }).password).toBe('hash of p');
    expect(mapper.patch(login, { name: 'b' }).password).toBe('hash of p');
    expect(mapper.patch(login, { password: 'q' }).password).toBe('hash of q');
  });

  test('a removed argument gets its default, or else the parameter’s', () => {
    @taking('a', 'b')
    class Row {
      @Attr(t.int, { default: 1 }) a: number;
      @Attr(t.int, { optional: true }) b: number;
      @Attr(t.int) c = 3;
      constructor(a: number, b = 2) {
        this.a = a;
        this.b = b;
      }
    }
    const row = mapper.fromJSON(Row, { a: 7, b: 8, c: 9 });
    expect({ ...mapper.patch(row, { a: null, b: null, c: null }) }).toEqual({ a: 1, b: 2, c: 3 });
  });

  test('a change within a child reaches the constructor, and links stay with the owner', () => {
    const Line = defineClass('Line', { price: t.int });
    @taking('line', 'extras')
    class Bill {
      @Obj(Line) line: any;
      @Obj([Line]) extras: any[];
      total: number;
      constructor(line: any, extras: any[]) {
        for (const each of [line, ...extras]) each.bill = this;
        if (line.price > 99) throw new Error('too much');
        this.line = line;
        this.extras = extras;
        this.total = line.price + extras.length;
      }
    }
    const bill = mapper.fromJSON(Bill, { line: { price: 1 }, extras: [] });
    const { line } = bill;
    mapper.patch(bill, { line: { price: 5 }, extras: [{ price: 0 }] });
    expect(issuesOf(() => mapper.patch(bill, { line: { price: 100 } }))).toEqual([
      'constraint at $',
    ]);
    expect([bill.total, line.price]).toEqual([6, 5]);
    expect(bill.line).toBe(line);
    for (const each of [line, ...bill.extras]) expect(each.bill).toBe(bill);
  });

  test('a property behind a getter is patched, and private state is not', () => {
    @taking('open', 'closed')
    class Safe {
      private readonly _open: number;
      readonly #closed: number;
      constructor(open: number, closed: number) {
        this._open = open;
        this.#closed = closed;
      }
      @Attr(t.int) get open() {
        return this._open;
      }
      @Attr(t.int) get closed() {
        return this.#closed;
      }
    }
    const safe = mapper.fromJSON(Safe, { open: 1, closed: 1 });
    mapper.patch(safe, { open: 2, closed: 1 });
    expect(errorOf(() => mapper.patch(safe, { open: 3, closed: 3 })).message).toContain(
      'only a new Safe can have another "closed"',
    );
    expect([safe.open, safe.closed, mapper.clone(safe, { closed: 4 }).closed]).toEqual([2, 1, 4]);
  });

  test('a patch is refused if private state that it affects would stay behind', () => {
    @taking('side')
    class Square {
      @Attr(t.int) side: number;
      readonly #area: number;
      constructor(side: number) {
        this.side = side;
        this.#area = side * side;
      }
      get area() {
        return this.#area;
      }
    }
    const square = new Square(2);
    expect(issuesOf(() => mapper.patch(square, { side: 3 }))).toEqual(['readonly at $']);
    expect([square.side, square.area]).toEqual([2, 4]);
  });

  test('a frozen child is replaced', () => {
    @taking('x', 'y')
    class Point {
      @Attr(t.int) readonly x: number;
      @Attr(t.int) readonly y: number;
      constructor(x: number, y: number) {
        this.x = x;
        this.y = y;
        Object.freeze(this);
      }
    }
    const owner = read(Point, { x: 1, y: 2 });
    const old = owner.v;
    expect([mapper.patch(owner, { v: { x: 5 } }).v, old]).toStrictEqual([
      new Point(5, 2),
      new Point(1, 2),
    ]);
  });
});

@Model({ immutable: true, args: ['cents', 'currency'] })
class Money {
  readonly #cents: number;
  @Attr(String, { readonly: true }) currency: string;
  @Attr(String, { output: false, optional: true }) account?: string;
  @Attr(Boolean, { input: false }) isChecked = false;
  @Lazy((self: Money) => `${self.cents} cents`) @Attr(String, { output: false }) label!: string;

  constructor(cents: number, currency: string) {
    if (cents < 0) throw new RangeError('money is never negative');
    this.#cents = cents;
    this.currency = currency;
  }

  @Attr(t.int) get cents() {
    return this.#cents;
  }
}

const money = { cents: 1, currency: 'EUR', account: 'a' };

describe('an immutable instance', () => {
  test('is frozen on every way in, once after has run', () => {
    const Row = defineClass('Row', { n: t.int }, { immutable: true, after: (self) => self.n++ });
    const all = [
      mapper.fromJSON(Row, { n: 1 }),
      mapper.create(Row, { n: 1 }),
      mapper.clone(new Row(), { n: 1 }),
    ];
    expect(all.map((each) => [each.n, Object.isFrozen(each)])).toEqual(Array(3).fill([2, true]));
    expect(Object.isFrozen(mapper.clone(new Money(1, 'EUR')))).toBe(true);
  });

  test('is never changed, even if the program made it and did not freeze it', () => {
    const value = new Money(1, 'EUR');
    expect(errorOf(() => mapper.patch(value, { cents: 2 })).message).toContain('clone');
    expect(issuesOf(() => mapper.clear(value, 'account'))).toEqual(['readonly at $.account']);
    const owner: any = mapper.create(ownerOf(Money), { v: value });
    expect([mapper.patch(owner, { v: { cents: 2 } }).v.cents, value.cents]).toEqual([2, 1]);
  });

  test('gives way to a new one, which keeps what is hidden or protected', () => {
    const owner: any = mapper.create(ownerOf(Money), { v: { ...money, isChecked: true } });
    const old = owner.v;
    expect(old.label).toBe('1 cents');
    const { v } = mapper.patch(owner, { v: { cents: 2, isChecked: false } });
    expect([v.cents, v.account, v.isChecked, v.label, Object.isFrozen(v)]).toEqual([
      2,
      'a',
      true,
      '2 cents',
      true,
    ]);
    expect(old.cents).toBe(1);
  });

  test.each([
    [{ v: { cents: -1 } }, 'constraint at $.v'],
    [{ v: { cents: 'x' } }, 'type at $.v.cents'],
    [{ v: { currency: 'USD' } }, 'readonly at $.v.currency'],
    [{ v: { cents: 2 }, n: 'x' }, 'type at $.n'],
  ])('stays in its place when %j is refused', (patch, issue) => {
    const owner = read(Money, money);
    const old = owner.v;
    expect(issuesOf(() => mapper.patch(owner, patch))).toEqual([issue]);
    expect(owner.v).toBe(old);
  });

  test.each([
    ['a record', t.record(Money), (v) => ({ k: v }), (v) => v.k],
    ['a map', t.map(Money), (v) => ({ k: v }), (v) => v.get('k')],
    ['a tagged union', t.tagged('kind', { m: Money }), (v) => ({ kind: 'm', ...v }), (v) => v],
    ['an envelope', t.keyed({ m: Money }), (v) => ({ m: v }), (v) => v],
  ])('is replaced within %s', (_, type, around, innerOf) => {
    const json = { cents: 1, currency: 'EUR', extra: true };
    const owner = read(type, around(json), { lossless: true });
    const [old, copy] = [innerOf(owner.v), mapper.clone(owner)];
    mapper.patch(owner, { v: around({ cents: 2 }) });
    expect([old.cents, innerOf(owner.v).cents]).toEqual([1, 2]);
    expect(mapper.toJSON(owner)).toEqual({ v: around({ ...json, cents: 2 }) });
    const change = JSON.stringify({ v: around({ cents: 2 }) }).replace('"kind":"m",', '');
    expect([mapper.changes(owner), mapper.diff(copy, owner)]).toEqual([
      JSON.parse(change),
      JSON.parse(change),
    ]);
  });

  test('does not change through a child that is not immutable itself', () => {
    const Child = defineClass('Child', { a: t.int });
    const Parent = defineClass('Parent', { one: Child, two: Child }, { immutable: true });
    const owner = read(Parent, { one: { a: 1 }, two: { a: 1 } });
    const old = owner.v;
    const { v } = mapper.patch(owner, { v: { one: { a: 2 } } });
    expect([old.one.a, v.one.a, Object.isFrozen(v.one)]).toEqual([1, 2, false]);
    expect(v.two).toBe(old.two);
  });

  test('is told to its owner’s onChange', () => {
    const onChange = jest.fn();
    const owner = read({ type: Money, onChange }, money);
    const old = owner.v;
    mapper.patch(owner, { v: { cents: 2 } });
    expect(onChange.mock.calls.map(([, now, then]) => [now.cents, then === old])).toEqual([
      [2, true],
    ]);
  });
});

describe('state that an instance has gained since it was made', () => {
  test('stays in an object of props', () => {
    @Model({ args: { name: String } })
    class Patient {
      private props: { name: string; visits: number };
      constructor(name: string) {
        this.props = { name, visits: 0 };
      }
      get name() {
        return this.props.name;
      }
      visit() {
        return ++this.props.visits;
      }
    }
    const patient = mapper.fromJSON(Patient, { name: 'a' });
    patient.visit();
    const copy = mapper.clone(patient, { name: 'b' });
    expect([copy.name, copy.visit(), patient.name]).toEqual(['b', 2, 'a']);
    expect([mapper.patch(patient, { name: 'c' }).name, patient.visit()]).toEqual(['c', 2]);
  });

  test('refuses a patch that would start a grown list anew', () => {
    @Model({ args: { name: String } })
    class Patient {
      history: string[];
      constructor(public name: string) {
        this.history = [`named ${name}`];
      }
    }
    const patient = mapper.fromJSON(Patient, { name: 'a' });
    patient.history.push('seen');
    const { message } = errorOf(() => mapper.patch(patient, { name: 'b' }));
    expect(message).toContain('the constructor would set "history" anew');
    expect({ ...patient }).toEqual({ name: 'a', history: ['named a', 'seen'] });
  });

  const visitWith = (options) => {
    @Model({ args: options.isArgument ? ['id', 'status'] : ['id'] })
    class Visit {
      @Attr(t.int) id: number;
      #status: string;
      constructor(id: number, ...rest: string[]) {
        this.id = id;
        this.#status = rest[0] ?? 'booked';
      }
      @Attr(String, { input: false }) get status() {
        return this.#status;
      }
      @Attr(Number) get age() {
        return performance.now();
      }
      cancel() {
        this.#status = 'cancelled';
        return this;
      }
    }
    return mapper.fromJSON(Visit, { id: 1 });
  };

  test('refuses a clone that would lose what a getter shows', () => {
    const visit = visitWith({ isArgument: false });
    expect(mapper.clone(visit).status).toBe('booked');
    const { message } = errorOf(() => mapper.clone(visit.cancel()));
    expect(message).toContain('a copy of this Visit would lose its "status"');
  });

  test('is cloned and stored as an argument that input cannot set', () => {
    const visit = visitWith({ isArgument: true }).cancel();
    const stored = mapper.toJSON(visit, { storage: true });
    const read = (options) => mapper.fromJSON(visit.constructor as any, stored, options) as any;
    expect(mapper.clone(visit).status).toBe('cancelled');
    expect([read({ storage: true }).status, read({}).status]).toEqual(['cancelled', 'booked']);
  });
});

test('a hidden argument that was never given does not hold up a clone', () => {
  const pin = { type: String, output: false, groups: ['admin'] };
  const Card = defineClass('Card', { id: t.int, pin }, { args: ['id', 'pin'] });
  expect({ ...mapper.clone(mapper.fromJSON(Card, { id: 1 }), { id: 2 }) }).toEqual({ id: 2 });
});
